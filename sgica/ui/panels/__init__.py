"""Parts of pages. They arrange views and figures, and compute nothing."""
