"""Candidates, scores, the paper's grid and the default search."""
