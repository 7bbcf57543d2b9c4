"""What a table of samples must pass, so that a misreading is never silent."""
