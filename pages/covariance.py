"""Σ as a sum of sparse blocks."""

from sgica.export.panel import downloads
from sgica.features.stage.panel import view_page

downloads(view_page())
