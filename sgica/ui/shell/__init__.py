"""What surrounds every page: navigation, the settings, and one visitor's state."""
