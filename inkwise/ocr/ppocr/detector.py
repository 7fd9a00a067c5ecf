"""Where the lines of a page are. The network marks each line's shrunken core, which is grown back here.

rapidocr has code for that, but importing it costs each process two seconds.
"""

import math

import cv2
import numpy as np

from inkwise.model.pixels import Array
from inkwise.ocr.ppocr.models import run

_DETECTED_AT = 0.6  # lines are found at a smaller size than they are read at
_MOST_PIXELS = 1_200_000  # the network takes about 300 bytes for each
_MOST_LINES = 1500
_CORE, _SURE = 0.3, 0.5  # chances: of a pixel, and of a core on average
_GROWTH = 1.6  # times a core's area over its perimeter


def detect(image: Array) -> list[Array]:
    """The corners of each line, clockwise from the top left. The lines come from the top down."""
    height, width = image.shape[:2]
    shrink = min(_DETECTED_AT, math.sqrt(_MOST_PIXELS / (height * width)))
    size = max(32, 32 * round(shrink * width / 32)), max(32, 32 * round(shrink * height / 32))
    [chances] = run("det", cv2.resize(image, size, interpolation=cv2.INTER_AREA))
    quads = []
    for core in cv2.findContours(
        (chances > _CORE).view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE
    )[0]:
        x, y, w, h = cv2.boundingRect(core)
        within = chances[y : y + h, x : x + w]
        if min(w, h) >= 2 and within[within > _CORE].mean() >= _SURE:
            quads.append(_grown(core) * np.array([width / size[0], height / size[1]], np.float32))
    return sorted(quads, key=lambda quad: (quad[0, 1], quad[0, 0]))[:_MOST_LINES]


def _grown(core: Array) -> Array:
    (x, y), (length, thickness), degrees = cv2.minAreaRect(core)
    quarters = round(degrees / 90)
    length, thickness = (thickness + 2, length + 2) if quarters % 2 else (length + 2, thickness + 2)
    margin = _GROWTH * length * thickness / (2 * (length + thickness))
    angle = math.radians(degrees - 90 * quarters) if length > 2 * thickness else 0
    along = np.array([math.cos(angle), math.sin(angle)]) * (length / 2 + margin)
    down = np.array([-math.sin(angle), math.cos(angle)]) * (thickness / 2 + margin)
    corners = np.array([-along - down, along - down, along + down, down - along]) + np.array([x, y]) + 0.5
    return np.asarray(corners, np.float32)
