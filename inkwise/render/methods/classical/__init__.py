"""Thresholding methods from the literature, and Inkwise's own."""
