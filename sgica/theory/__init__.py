"""The quantities in the paper's definitions and theorems."""
