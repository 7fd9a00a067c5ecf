"""Finds all of a page's lines by linking each letter to its neighbours. Quicker than RAST, and rougher."""

import cv2
import numpy as np

from inkwise.imaging.histogram import percentile
from inkwise.model.pixels import Array

_FEWEST_LETTERS = 3
_LINK = 1.1  # of a letter's height, to each side
_LONGEST = 34  # type heights; a longer row is split between words, so that samples cost alike
_STEEPEST = 0.2


def link_rows(letters: Array) -> list[Array]:
    """The letters (rows of x, y, w, h) of each line, from left to right."""
    if len(letters) < _FEWEST_LETTERS:
        return []
    x, y, w, h = letters[:, :4].T
    shrink = max(1, int(np.median(h)) // 8)
    reach = _LINK * np.minimum(np.maximum(h, np.percentile(h, 70)), 2 * h)
    # Only the middles of the letters are linked, so that ascenders can't join two lines.
    cores = (np.column_stack((x - reach, y + 0.35 * h, x + w + reach, y + 0.65 * h)) / shrink).astype(int)
    cores = np.maximum(cores, 0)
    canvas = np.zeros((cores[:, 3].max() + 1, cores[:, 2].max() + 1), np.uint8)
    for left, top, right, bottom in cores.tolist():
        canvas[top : bottom + 1, left : right + 1] = 1
    labels = cv2.connectedComponents(canvas, connectivity=4)[1][cores[:, 1], cores[:, 0]]
    order = np.lexsort((x, labels))
    groups = np.split(letters[order], np.flatnonzero(np.diff(labels[order])) + 1)
    return [piece for group in groups if len(group) >= _FEWEST_LETTERS for piece in _straight_pieces(group)]


def slope_of(row: Array) -> float:
    """The median slope between letters half a row apart, which descenders don't move."""
    if len(row) < 8:
        return 0
    x, bottom = row[:, 0] + row[:, 2] / 2, row[:, 1] + row[:, 3]
    half = len(row) // 2
    slope = percentile((bottom[half:] - bottom[:-half]) / np.maximum(x[half:] - x[:-half], 1), 0.5)
    return min(max(slope, -_STEEPEST), _STEEPEST)


def _straight_pieces(row: Array) -> list[Array]:
    x, y, w, h = row[:, :4].T
    height = percentile(h, 0.7)
    if x[-1] - x[0] > _LONGEST * height and len(row) >= 4 * _FEWEST_LETTERS:
        gaps = x[1:] - np.maximum.accumulate(x + w)[:-1]
        third = len(row) // 3
        split = third + int(np.argmax(gaps[third:-third])) + 1
        return _straight_pieces(row[:split]) + _straight_pieces(row[split:])
    level = y + h - slope_of(row) * (x + w / 2)
    on_line = abs(level - percentile(level, 0.5)) < 0.45 * height
    return [row[on_line]] if on_line.sum() >= max(_FEWEST_LETTERS, 0.45 * len(row)) else []
