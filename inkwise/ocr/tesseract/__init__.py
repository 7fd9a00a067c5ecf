"""Tesseract as an engine, in this process or as the installed program."""
