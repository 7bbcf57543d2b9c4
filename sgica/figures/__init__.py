"""One module a picture: data in, Plotly figure out."""
