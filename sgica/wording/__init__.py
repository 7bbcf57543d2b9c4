"""Computed sentences about a run, as plain text."""
