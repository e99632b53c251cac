"""Charts, described once and drawn by Plotly on pages and by vectors in PDFs."""
