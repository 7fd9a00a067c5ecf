"""Searches that follow a paper to the letter."""
