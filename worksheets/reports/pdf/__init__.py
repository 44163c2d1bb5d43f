"""PDF documents made from a list of blocks. Nothing here knows what a worksheet is."""
