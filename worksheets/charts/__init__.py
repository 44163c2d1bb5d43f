"""Charts: one description, drawn by Plotly in the browser and as SVG in reports. Nothing here imports Django."""
