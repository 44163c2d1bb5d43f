"""What the kinds of study with fuzzy rules share."""
