"""Be the algorithm: a student makes the solver's choices."""
