"""The player that runs in the browser: its files, and the compact trace that it draws."""
