"""A homework that checks itself: its notebook, and the checks on a student's steps."""
