"""What surrounds every page: navigation, the sidebar, and one visitor's state."""
