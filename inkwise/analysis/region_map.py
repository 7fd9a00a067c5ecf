"""Runs the network that maps a page's regions. docs/region-model.md says how it was trained."""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np

from inkwise.imaging.darkness import square
from inkwise.imaging.networks import open_network
from inkwise.model.pixels import Array

SIDE = 512  # every page is seen as a square of this size
CELLS = 128  # a side of the network's input and output
PLANES = 12

_WEIGHTS = Path(__file__).with_name("regions.onnx")


class RegionMap(NamedTuple):
    """The probability of each class, on a square grid stretched over the page. The rest is paper."""

    bed: Array  # also a desk, a binding, a fore-edge, a ruler or a finger
    picture: Array
    dark_ground: Array  # with lighter type on it


def map_regions(small: Array) -> RegionMap:
    """Maps a page that `squared` has reduced. Averaging its four rotations gives fewer errors."""
    given, total = planes(small), np.zeros((len(RegionMap._fields), CELLS, CELLS), np.float32)
    for turns in range(4):
        turned = np.ascontiguousarray(np.rot90(given, turns, (1, 2)))
        total += np.rot90(_network().run(None, {"planes": turned[None]})[0][0], -turns, (1, 2))
    return RegionMap(*total / 4)


def squared(pixels: Array) -> Array:
    """The page as RGB, `SIDE` by `SIDE` pixels. The reduction also smooths a halftone screen."""
    while min(pixels.shape[:2]) >= 2 * SIDE:  # halving is several times quicker than any other factor
        height, width = pixels.shape[0] // 2, pixels.shape[1] // 2
        pixels = cv2.resize(pixels[: 2 * height, : 2 * width], (width, height), interpolation=cv2.INTER_AREA)
    for size in ((min(SIDE, pixels.shape[1]), min(SIDE, pixels.shape[0])), (SIDE, SIDE)):
        shrinks = size[0] < pixels.shape[1] or size[1] < pixels.shape[0]
        pixels = cv2.resize(pixels, size, interpolation=cv2.INTER_AREA if shrinks else cv2.INTER_LINEAR)
    return pixels if pixels.ndim == 3 else cv2.cvtColor(pixels, cv2.COLOR_GRAY2RGB)


def planes(small: Array) -> Array:
    """The network's input: tone, grain and hue for each cell, as bytes. No plane depends on direction."""

    def cells(plane: Array) -> Array:
        return cv2.resize(plane, (CELLS, CELLS), interpolation=cv2.INTER_AREA).astype(np.float32)

    grey = cv2.cvtColor(small, cv2.COLOR_RGB2GRAY)
    light, red, blue = cv2.split(cv2.cvtColor(cells(small) / 255, cv2.COLOR_RGB2YCrCb))
    lightest, darkest = cv2.dilate(grey, square(3)), cv2.erode(grey, square(3))
    no_dark_type = cells(cv2.morphologyEx(grey, cv2.MORPH_CLOSE, square(7)))
    no_light_type = cells(cv2.morphologyEx(grey, cv2.MORPH_OPEN, square(7)))
    paper = max(60.0, float(np.percentile(no_dark_type[::2, ::2], 90)))
    tones = [255 * light, cells(lightest), cells(darkest), no_dark_type, no_light_type]
    grain = cells(cv2.convertScaleAbs(cv2.absdiff(grey, cv2.blur(grey, (3, 3))), alpha=4))
    faint_edges = no_dark_type - cv2.blur(no_dark_type, (5, 5))
    hues = [hue - np.median(hue[::2, ::2]) for hue in (red, blue)]
    stack = [
        *(tone / paper * 0.8 for tone in tones),
        light,
        np.sqrt(grain / paper),
        0.5 + 0.5 * np.tanh(faint_edges / 8),
        *(0.5 + 0.5 * np.tanh(8 * hue) for hue in hues),
        red,
        blue,
    ]
    quantized: Array = (255 * np.array(stack) + 0.5).clip(0, 255).astype(np.uint8)
    return quantized


@cache
def _network() -> Any:
    return open_network(_WEIGHTS)
