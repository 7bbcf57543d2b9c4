"""Many runs over a grid of settings: their design, their outcomes, and their file."""
