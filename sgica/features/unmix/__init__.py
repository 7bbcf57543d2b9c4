"""Pictures and sounds, hidden in sensors through a sparse A and brought back."""
