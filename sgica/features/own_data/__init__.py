"""The result on a user's own data: the Your data page and `sgica recover`."""
