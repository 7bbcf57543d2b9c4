"""What Experiments starts from."""
