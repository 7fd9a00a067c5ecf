"""The OCR engines, their readings of lines, and the dictionaries."""
