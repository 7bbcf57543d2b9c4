"""The app's own elements: text, charts and the player."""
