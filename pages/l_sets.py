"""Step 2: from the set L to a whole column."""

from sgica.export.panel import downloads
from sgica.features.stage.panel import view_page

downloads(view_page())
