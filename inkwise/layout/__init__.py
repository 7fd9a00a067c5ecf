"""Text size, lines, text detectors, panels and pictures: where things are on a page."""
