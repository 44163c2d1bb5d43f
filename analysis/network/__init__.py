"""Two-terminal reliability of networks with indeterminate edges and nodes."""
