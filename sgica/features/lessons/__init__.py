"""The tour, and the lessons that follow it. Both draw on the stage."""
