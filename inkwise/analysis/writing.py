"""Finds written marks, and tells them from the grain of wood and cloth and from scanner noise."""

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
    """The dark shapes of a letter's size and build, as rows of x, y, w, h, area."""
    side = math.sqrt(grey.size)
    depth = cv2.morphologyEx(cv2.GaussianBlur(grey, (3, 3), 0.6), cv2.MORPH_BLACKHAT, square(_STROKE * side))
    # The local median measures the grain. It is near zero in text, which is mostly bare paper.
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
    """The marks that have neighbours in a row or a column, as letters do."""
    marks = marks[
        (marks[:, 2:4].min(axis=1) >= 3) & (marks[:, 2:4].max(axis=1) <= 4 * marks[:, 2:4].min(axis=1))
    ]
    swapped = [1, 0, 3, 2, 4]
    both = np.concatenate([with_neighbours(marks), with_neighbours(marks[:, swapped])[:, swapped]])
    return np.unique(both, axis=0)


def at(image: Array, points: Array) -> Array:
    """The image's pixels at rows of x, y."""
    columns, rows = np.minimum(points.astype(int), np.subtract(image.shape[1::-1], 1)).T
    values: Array = image[rows, columns]
    return values


def centres(marks: Array) -> Array:
    middles: Array = marks[:, :2] + marks[:, 2:4] / 2
    return middles
