"""What every format is read into, and every layout is read from: a grid, and the table in it."""
