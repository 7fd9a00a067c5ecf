"""Recipes and Plans: what was decided for a page, as text and as pixels."""
