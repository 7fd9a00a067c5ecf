"""Turning and deskewing, of pixels and of the boxes on them."""

import cv2
import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array


def turned(pixels: Array, clockwise: int) -> Array:
    return np.ascontiguousarray(np.rot90(pixels, -clockwise // 90))


def turned_box(box: Box, clockwise: int, frame: Box) -> Box:
    """Where `box` lands when the image, whose extent is `frame`, is turned."""
    height, width = frame.h, frame.w
    for _ in range(clockwise // 90 % 4):
        box = Box(height - box.bottom, box.x, box.h, box.w)
        height, width = width, height
    return box


def deskewed(pixels: Array, anticlockwise: float) -> Array:
    """The frame grows to hold the corners, so nothing is cut off."""
    if not anticlockwise:
        return pixels
    height, width = pixels.shape[:2]
    matrix = cv2.getRotationMatrix2D(((width - 1) / 2, (height - 1) / 2), anticlockwise, 1)
    cosine, sine = abs(matrix[0, 0]), abs(matrix[0, 1])
    size = round(width * cosine + height * sine), round(width * sine + height * cosine)
    matrix[:, 2] += (size[0] - width) / 2, (size[1] - height) / 2
    # The new corners continue the old rim, be it paper or scanner bed, so they make no edge.
    rim = np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
    fill = np.atleast_1d(np.median(rim, axis=0)).tolist()
    return cv2.warpAffine(pixels, matrix, size, flags=cv2.INTER_CUBIC, borderValue=fill)


def enlarged(pixels: Array, scale: float) -> Array:
    if scale == 1:
        return pixels
    size = max(1, round(pixels.shape[1] * scale)), max(1, round(pixels.shape[0] * scale))
    return cv2.resize(pixels, size, interpolation=cv2.INTER_CUBIC if scale > 1 else cv2.INTER_AREA)
