"""RAST: Breuel, "Robust least square baseline finding using a branch and bound algorithm", SPIE 4670, 2002.

A baseline's quality is the sum of max(0, 1 - d² / e²) over the letters, where d is the distance from a
letter's bottom centre and e the tolerance. A letter on the parallel line of descenders counts for less.
Ranges of slope and offset are halved, the range with the highest bound first, so lines come out best first.
"""

import heapq
import itertools
import math
from typing import NamedTuple

import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.render.detectors.text_line import TextLine

_STEEPEST = math.tan(math.radians(7))
_FEWEST_LETTERS = 4
_DESCENDER_WEIGHT = 0.5
# In type heights.
_TOLERANCE = 0.13
_DESCENT = 0.27
_COLUMN_GAP = 2.5
_MOST_STEPS = 60_000  # bounds the time that a field of noise can take


class _Range(NamedTuple):
    slope: float
    slope_spread: float
    offset: float
    offset_spread: float
    letters: Array  # indices of those that some line in the range could match


def find_lines(letters: Array, height: float, frame: Box, count: int = 10) -> list[TextLine]:
    """Up to `count` lines, best first. `letters` are rows of x, y, w, h, and `height` is the type's."""
    letters = letters[(letters[:, 3] >= 0.45 * height) & (letters[:, 3] <= 2.2 * height)]
    return _Search(letters, height, frame).best(count) if len(letters) >= _FEWEST_LETTERS else []


class _Search:
    def __init__(self, letters: Array, height: float, frame: Box) -> None:
        self._letters, self._height, self._frame = letters, height, frame
        self._x = letters[:, 0] + letters[:, 2] / 2 - frame.w / 2
        self._y = (letters[:, 1] + letters[:, 3]).astype(float)
        self._tolerance = max(1.5, _TOLERANCE * height)
        self._free = np.ones(len(letters), bool)
        self._queue: list[tuple[float, int, _Range]] = []
        self._order = itertools.count()

    def best(self, count: int) -> list[TextLine]:
        middle, reach = self._frame.h / 2, self._frame.h / 2 + _STEEPEST * self._frame.w / 2
        self._push(_Range(0, _STEEPEST, middle, reach, np.arange(len(self._letters))))
        lines: list[TextLine] = []
        for _ in range(_MOST_STEPS):
            if not self._queue or len(lines) == count:
                break
            found = heapq.heappop(self._queue)[2]
            sway = found.slope_spread * float(abs(self._x[found.letters]).max())
            if not self._free[found.letters].all():
                self._push(found)  # a better line took some of its letters
            elif max(sway, found.offset_spread) > self._tolerance / 3:
                for half in _halves(found, by_slope=sway > found.offset_spread):
                    self._push(half)
            elif line := self._take(found, lines):
                lines.append(line)
        return lines

    def _push(self, span: _Range) -> None:
        letters = span.letters[self._free[span.letters]]
        x = self._x[letters]
        below = self._y[letters] - span.offset - span.slope * x
        slack = span.offset_spread + span.slope_spread * abs(x)
        on_baseline, on_descenders = (
            1 - (np.maximum(abs(below - drop) - slack, 0) / self._tolerance) ** 2
            for drop in (0, _DESCENT * self._height)
        )
        quality = np.maximum(on_baseline, _DESCENDER_WEIGHT * on_descenders)
        near = quality > 0
        bound = float(quality[near].sum())
        if bound >= _FEWEST_LETTERS - 0.5:
            heapq.heappush(self._queue, (-bound, next(self._order), span._replace(letters=letters[near])))

    def _take(self, found: _Range, earlier: list[TextLine]) -> TextLine | None:
        """Make a line of the longest run with no column gap. Other columns' letters stay in the search."""
        members = found.letters[np.argsort(self._x[found.letters], kind="stable")]
        x, w = self._letters[members, 0], self._letters[members, 2]
        breaks = np.flatnonzero(x[1:] - (x + w)[:-1] > _COLUMN_GAP * self._height) + 1
        run = max(np.split(members, breaks), key=len)
        self._free[run] = False
        self._push(found)
        if len(run) < _FEWEST_LETTERS:
            return None
        line = TextLine.around(self._letters[run], found.slope, self._frame)
        return None if any(map(line.overlaps, earlier)) else line


def _halves(span: _Range, by_slope: bool) -> list[_Range]:
    if by_slope:
        half = span.slope_spread / 2
        return [span._replace(slope=span.slope + side * half, slope_spread=half) for side in (-1, 1)]
    half = span.offset_spread / 2
    return [span._replace(offset=span.offset + side * half, offset_spread=half) for side in (-1, 1)]
