"""Finds the geometry of a page: its crop, split, orientation, dewarp, deskew and scale."""
