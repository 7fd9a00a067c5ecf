"""Holds the finished page to its scan."""
