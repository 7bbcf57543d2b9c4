"""The form on Experiments."""
