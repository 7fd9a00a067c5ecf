"""Locates a line's ink, to find the gaps between its words and to give each a tight box."""

import cv2
import numpy as np

from inkwise.imaging.strips import Span, stroke_darkness
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.segmentation import PageLine

ROWS, MARGIN = 44, 0.1  # of the strip that it is made from
_INK = 100  # of 255
_REACH = 0.45  # thicknesses: how far a recognizer's space may lie from the gap on the page


class LineInk:
    """The ink of one line. Positions along it are shares of its length."""

    def __init__(self, line: PageLine, strip: Array) -> None:
        self._line, self._darkness = line, stroke_darkness(strip)
        self._ink = self._darkness > _INK
        self._columns = np.count_nonzero(self._ink[ROWS // 8 : -ROWS // 5], axis=0)

    def gap_between(self, end: float, start: float) -> float:
        """The middle of the widest gap near the end of one word and the start of the next."""
        width, reach = len(self._columns), _REACH * ROWS
        end, start = min(max(end, 0), 1), min(max(start, 0), 1)
        first, last = max(0, round(min(end, start) * width - reach)), round(max(end, start) * width + reach)
        near = self._columns[first : last + 1]
        if not len(near):
            return end
        edges = np.flatnonzero(np.diff(near == near.min(), prepend=False, append=False)).reshape(-1, 2)
        middles = first + edges.mean(axis=1)
        merits = edges[:, 1] - edges[:, 0] - 0.25 * abs(middles - (end + start) / 2 * width)
        return float(middles[merits.argmax()] / width)

    def around(self, place: float, side: int) -> Array:
        """Return a square of darkness at `place`, from just over the ascenders to just under the baseline."""
        line, span = self._line, Span.of(self._line, MARGIN)
        rows = ROWS / (span.bottom - span.top)  # to a pixel of the page
        step, top = 1.25 * line.ascent * rows / side, (-1.1 * line.ascent - span.top) * rows
        matrix = np.array([[step, 0, place * len(self._columns) - step * side / 2], [0, step, top]])
        return cv2.warpAffine(
            self._darkness, matrix, (side, side), flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        )

    def box(self, start: float, end: float) -> Box:
        """Return the box of the ink between two positions, leaving out rows that belong to other lines."""
        line, span, width = self._line, Span.of(self._line, MARGIN), len(self._columns)
        first = min(width - 1, max(0, round(start * width)))
        ink = self._ink[:, first : max(first + 1, round(end * width))]
        rows = np.flatnonzero(ink.any(axis=1))
        if not len(rows):
            return line.box_of(start * line.length, end * line.length, -line.ascent, 0)
        runs = np.split(rows, np.flatnonzero(np.diff(rows) > ROWS // 7) + 1)
        rows = min(runs, key=lambda run: abs(run - ROWS / 2).min())
        columns = np.flatnonzero(ink[rows[0] : rows[-1] + 1].any(axis=0)) + first
        across, down = line.length / width, (span.bottom - span.top) / ROWS
        top, bottom = span.top + down * rows[0], span.top + down * (rows[-1] + 1)
        return line.box_of(across * columns[0], across * (columns[-1] + 1), top, bottom)
