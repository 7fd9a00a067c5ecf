"""Photographs: large, square-cornered areas of continuous tone with no text on them."""

import math
from collections.abc import Sequence

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.imaging.histogram import histogram, quantile
from inkwise.layout.text_line import TextLine
from inkwise.model.box import Box
from inkwise.model.pixels import Grey, Mask

_WORKING_SIDE = 500
_SMALLEST_SIDE = 0.08  # of the page's mean side
_LEAST_FILL = 0.7  # of its box; fat letters leave more paper than this
# Shares of the paper's brightness.
_TONED = 0.92
_SHADOWS = 0.6
_LEAST_RANGE = 0.25
_LEAST_DETAIL = 0.012
_EDGE_STEP = 0.06


def find_pictures(grey: Grey, lines: Sequence[TextLine]) -> list[Box]:
    factor = max(1.0, math.sqrt(grey.size) / _WORKING_SIDE)
    if min(grey.shape) < 32 * factor:
        return []
    # Reducing also melts a halftone screen into its tones.
    small = cv2.resize(grey, None, fx=1 / factor, fy=1 / factor, interpolation=cv2.INTER_AREA)
    ground = cv2.morphologyEx(small, cv2.MORPH_CLOSE, square(5))
    paper = max(1, quantile(histogram(ground), 0.9))
    side = _SMALLEST_SIDE * math.sqrt(small.size)
    toned = cv2.threshold(ground, _TONED * paper, 255, cv2.THRESH_BINARY_INV)[1]
    areas = Components(cv2.morphologyEx(toned, cv2.MORPH_OPEN, square(side / 4)))
    text = np.zeros(small.shape, np.uint8)
    for line in lines:
        if line.letters >= 6:
            text[line.box.scaled(1 / factor).slices] = 1
    pictures = []
    for box in areas.boxes(
        (np.minimum(areas.w, areas.h) >= side) & (areas.area >= _LEAST_FILL * areas.w * areas.h)
    ):
        if text[box.slices].mean() > 0.1 or not _has_tones(ground[box.slices], toned[box.slices], paper):
            continue
        if _straight_edges(small, box, paper) >= 2:
            pictures.append(box.scaled(factor).intersection(Box.of(grey)))
    return pictures


def _has_tones(ground: Grey, toned: Mask, paper: int) -> bool:
    """A bar or a scanner bed is flat, a soiled patch has no deep shadows, and a shade has no detail."""
    inside = cv2.erode(toned, square(7), borderValue=(0,))
    counts = histogram(ground, inside)
    detail = histogram(cv2.absdiff(ground, cv2.blur(ground, (15, 15))), inside)
    spread = quantile(counts, 0.95) - quantile(counts, 0.05)
    has_shadows = quantile(counts, 0.03) <= _SHADOWS * paper
    return has_shadows and spread >= _LEAST_RANGE * paper and quantile(detail, 0.5) >= _LEAST_DETAIL * paper


def _straight_edges(small: Grey, box: Box, paper: int) -> int:
    """How many sides are a step down from the paper for most of their length. A stain has none."""
    around = box.grown(4, 4).intersection(Box.of(small))
    if around == box:
        return 4  # the picture is the whole page
    count = 0
    for turns in range(4):
        rim = np.rot90(small[around.slices], turns)[:12].astype(np.int16)
        count += np.mean(rim[0] - rim[6:].mean(axis=0) > _EDGE_STEP * paper) > 0.7
    return int(count)
