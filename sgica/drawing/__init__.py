"""What all pictures share: the palette, shading, markup, Plotly figures and the matrix painter."""
