"""Subtracting a column's block, and the test of it."""

from sgica.export.panel import downloads
from sgica.features.stage.panel import view_page

downloads(view_page())
