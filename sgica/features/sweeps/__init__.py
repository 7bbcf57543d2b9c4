"""Many runs over a grid of settings: the Experiments page and `sgica sweep`."""
