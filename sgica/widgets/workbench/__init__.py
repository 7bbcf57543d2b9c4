"""Home's workbench: sliders, four pictures, a verdict, and drawing on A."""
