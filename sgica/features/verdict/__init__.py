"""How a run went, where it went wrong, and what would have helped."""
