"""Marks that someone may have made, told from the grain of wood, cloth and a scanner's noise."""

import math

import cv2
import numpy as np

from inkwise.imaging.components import labelled
from inkwise.imaging.darkness import square
from inkwise.model.pixels import Array, Grey
from inkwise.render.detectors.letters import with_neighbours

_STROKE = 0.013  # the widest, of the page's mean side
_FAINTEST = 18  # grey levels
_OVER_GRAIN = 4.5
_GRAIN_CELL = 8  # pixels


def written_marks(grey: Grey) -> Array:
    """Rows of x, y, w, h, area: the dark shapes, built like letters, that stand out of their ground."""
    side = math.sqrt(grey.size)
    depth = cv2.morphologyEx(cv2.GaussianBlur(grey, (3, 3), 0.6), cv2.MORPH_BLACKHAT, square(_STROKE * side))
    # The grain is what most of the ground nearby shows. Between the letters of a text, that is nothing.
    cells = np.ascontiguousarray(depth[:: _GRAIN_CELL // 2, :: _GRAIN_CELL // 2])
    grain = cv2.resize(cv2.medianBlur(cells, 11), grey.shape[::-1], interpolation=cv2.INTER_NEAREST)
    level = cv2.max(
        cv2.convertScaleAbs(grain, alpha=_OVER_GRAIN),
        cv2.convertScaleAbs(cv2.dilate(depth, square(5)), alpha=0.5),
    )
    marked = cv2.compare(depth, np.maximum(level, _FAINTEST), cv2.CMP_GT)
    stats = labelled(marked)[2][1:]
    short, long = stats[:, 2:4].min(axis=1), stats[:, 2:4].max(axis=1)
    is_mark = (long >= max(5, side / 220)) & (long <= 0.25 * side) & (short >= 2) & (long <= 7 * short)
    # A slanting edge's line fills little of its box.
    marks: Array = stats[is_mark & (stats[:, 4] >= 0.1 * short * long)]
    return marks


def in_rows(marks: Array) -> Array:
    """The marks that stand beside or above one another, as letters do."""
    marks = marks[
        (marks[:, 2:4].min(axis=1) >= 3) & (marks[:, 2:4].max(axis=1) <= 4 * marks[:, 2:4].min(axis=1))
    ]
    swapped = [1, 0, 3, 2, 4]
    both = np.concatenate([with_neighbours(marks), with_neighbours(marks[:, swapped])[:, swapped]])
    return np.unique(both, axis=0)


def centres(marks: Array) -> Array:
    middles: Array = marks[:, :2] + marks[:, 2:4] / 2
    return middles
