"""Step 1 as geometry: two rows become points, and cones vote for a line."""

from sgica.export.panel import downloads
from sgica.features.stage.panel import view_page

downloads(view_page())
