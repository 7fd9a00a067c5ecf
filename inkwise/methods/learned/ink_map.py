"""From a scan to the probability of ink in each pixel."""

import math

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.methods.classical.stroke_width import page_stroke_width
from inkwise.methods.learned.features import UNIT, ZERO, features
from inkwise.methods.learned.network import probabilities
from inkwise.model.pixels import Array, Grey, Mask

_WORKING_HEIGHT = 17  # pixels; the page is resampled until its type is this high
_MOST_STROKES = 5.0  # to a letter's height, in print
_MOST_ENLARGEMENT = 2.5
_MOST_ENLARGED_PIXELS = 16_000_000

# The least that counts as a trace of ink, in the units of the planes that show it.
_TRACES = {0: 0.04, 4: 0.15, 5: 0.5}
_TINT_TRACE = 0.2


def ink_map(pixels: Array, type_height: float, size: tuple[int, int], version: int = 1) -> Grey:
    """From 0 to 255, of the width and height `size`. `type_height` is in the pixels given, grey or RGB."""
    height, width = pixels.shape[:2]
    room = max(1, math.sqrt(_MOST_ENLARGED_PIXELS / (height * width)))
    scale = min(_WORKING_HEIGHT / _apparent_height(pixels, type_height), _MOST_ENLARGEMENT, room)
    planes = features(_resampled(pixels, (math.ceil(scale * width), math.ceil(scale * height))))
    return _resampled(probabilities(planes, _traces(planes), version), size, cv2.INTER_LINEAR)


def _apparent_height(pixels: Array, type_height: float) -> float:
    """Handwriting is tall and thin. Reduced by its height, it would lose its strokes."""
    if type_height <= _WORKING_HEIGHT:
        return type_height
    return min(type_height, max(_WORKING_HEIGHT, _MOST_STROKES * page_stroke_width(to_grey(pixels))))


def _traces(planes: Array) -> Mask:
    """Within a pixel of anything darker than its paper, or of another colour. Nothing else can be ink."""
    found = np.zeros(planes.shape[1:], bool)
    for plane, least in _TRACES.items():
        found |= cv2.GaussianBlur(planes[plane], (3, 3), 0.6) > round(ZERO + UNIT * least)
    for tint in planes[6:]:
        found |= (tint > round(ZERO + UNIT * _TINT_TRACE)) | (tint < round(ZERO - UNIT * _TINT_TRACE))
    return cv2.dilate(found.view(np.uint8) * np.uint8(255), np.ones((3, 3), np.uint8))


def _resampled(pixels: Array, size: tuple[int, int], enlarging: int = cv2.INTER_CUBIC) -> Array:
    return cv2.resize(pixels, size, interpolation=cv2.INTER_AREA if size[0] < pixels.shape[1] else enlarging)
