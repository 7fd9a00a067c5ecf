"""How each version of the weights has its pixels resized. It belongs to the weights, and never changes."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image

from inkwise.model.pixels import Array

Size = tuple[int, int]  # width and height
Filter = Callable[[Array, Size], Array]


class Resampling(NamedTuple):
    reduce: Filter
    enlarge: Filter
    enlarge_sharply: Filter

    def scan(self, pixels: Array, size: Size) -> Array:
        return (self.reduce if size[0] < pixels.shape[1] else self.enlarge_sharply)(pixels, size)

    def map(self, pixels: Array, size: Size) -> Array:
        return (self.reduce if size[0] < pixels.shape[1] else self.enlarge)(pixels, size)


def _by_opencv(interpolation: int, pixels: Array, size: Size) -> Array:
    return cv2.resize(pixels, size, interpolation=interpolation)


def _by_blocks(pixels: Array, size: Size) -> Array:
    """Resize linearly to the nearest multiple of `size`, and then average each block."""
    factor = max(1, round(pixels.shape[1] / size[0]))
    multiple = _by_opencv(cv2.INTER_LINEAR_EXACT, pixels, (factor * size[0], factor * size[1]))
    return multiple if factor == 1 else _by_opencv(cv2.INTER_AREA, multiple, size)


def _by_pillows_cubic(pixels: Array, size: Size) -> Array:
    return np.asarray(Image.fromarray(pixels).resize(size, Image.Resampling.BICUBIC))


# For version 1. These filters round by the instructions that the processor has.
NATIVE = Resampling(
    *(partial(_by_opencv, way) for way in (cv2.INTER_AREA, cv2.INTER_LINEAR, cv2.INTER_CUBIC))
)
# For the weights that are trained now. These sum whole numbers, so every processor gives the same pixels.
EXACT = Resampling(_by_blocks, partial(_by_opencv, cv2.INTER_LINEAR_EXACT), _by_pillows_cubic)
