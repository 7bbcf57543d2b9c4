"""The app's own elements: text and charts."""
