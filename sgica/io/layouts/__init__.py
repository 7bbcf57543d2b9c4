"""One module a way to lay out a matrix or samples in a table."""
