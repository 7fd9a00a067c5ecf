"""Transforms of a page. Each maps pixels, and points both ways."""
