"""A small copy of a page, for questions about the whole of it."""

import math

import cv2

from inkwise.model.pixels import Array


def reduced(pixels: Array, side: float) -> Array:
    """Reduce an image so that the geometric mean of its sides is `side`. A smaller one stays as it is."""
    height, width = pixels.shape[:2]
    factor = math.sqrt(height * width) / side
    if factor <= 1:
        return pixels
    size = max(1, round(width / factor)), max(1, round(height / factor))
    # Halving is several times quicker than averaging by any other factor.
    while pixels.shape[1] >= 2 * size[0] and pixels.shape[0] >= 2 * size[1]:
        half = pixels.shape[1] // 2, pixels.shape[0] // 2
        pixels = cv2.resize(pixels[: 2 * half[1], : 2 * half[0]], half, interpolation=cv2.INTER_AREA)
    return cv2.resize(pixels, size, interpolation=cv2.INTER_LINEAR)
