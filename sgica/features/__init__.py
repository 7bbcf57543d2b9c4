"""What a visitor sees, one folder for each feature."""
