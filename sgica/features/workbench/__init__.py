"""Home: sliders, four pictures that follow them, and drawing on A."""
