"""What the page shows of a sweep's outcomes."""
