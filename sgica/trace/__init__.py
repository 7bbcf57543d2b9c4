"""A run's events: recorded, read at any step, and stored."""
