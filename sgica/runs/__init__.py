"""A scenario, its link, and its run held against the truth."""
