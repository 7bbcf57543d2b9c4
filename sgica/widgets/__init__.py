"""What runs in the browser, in the app and in exported pages alike. One folder a widget."""
