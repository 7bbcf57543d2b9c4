"""A regular package, so that a stray `benchmarks` among the installed ones cannot hide it."""
