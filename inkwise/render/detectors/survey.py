"""Finds a page's letters and lines without favouring any candidate.

It makes three passes: over the page as it is, smoothed so that textures fade, and with a threshold for faint
print. Each pass adds the lines that the earlier ones missed.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from inkwise.imaging.darkness import darkness, over, paper_level, square
from inkwise.imaging.histogram import histogram, otsu_level, otsu_levels, percentile, quantile
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey, Mask
from inkwise.render.detectors.letters import letter_boxes, type_height, with_neighbours
from inkwise.render.detectors.rows import link_rows, slope_of
from inkwise.render.detectors.text_line import TextLine

_WORKING_SIDE = 2000  # pixels; a larger page is surveyed reduced, if its type allows
_SMALLEST_REDUCED_TYPE = 13
_PAPER_WINDOW = 41  # wider than any stroke of body type at the working size
_TEXTURE_SMOOTHING = 2.0
_FAINTEST_INK = 14  # of 255
_USUAL_HEIGHT = 28


@dataclass(frozen=True)
class Survey:
    height: float  # of the type, in pixels
    lines: tuple[TextLine, ...]  # from the top down
    letters: Array  # rows of x, y, w, h

    @property
    def letter_count(self) -> int:
        return sum(line.letters for line in self.lines)


def survey(grey: Grey) -> Survey:
    return _survey(grey, _rows)


def survey_darkest_ink(grey: Grey) -> Survey:
    """Survey only the darkest ink, for a page whose show-through is dark enough to pass for print."""
    return _survey(grey, _darkest_rows)


def _survey(grey: Grey, find_rows: Callable[[Grey], list[Array]]) -> Survey:
    factor = math.ceil(math.sqrt(grey.size) / _WORKING_SIDE)
    while True:
        small = grey[: grey.shape[0] // factor * factor, : grey.shape[1] // factor * factor]
        if small.size and factor > 1:
            small = cv2.resize(small, None, fx=1 / factor, fy=1 / factor, interpolation=cv2.INTER_AREA)
        rows = find_rows(small) if small.size else []
        if factor == 1 or (rows and type_height(np.concatenate(rows)) >= _SMALLEST_REDUCED_TYPE):
            break
        factor //= 2
    if not rows:
        return Survey(_USUAL_HEIGHT, (), np.zeros((0, 4), np.int32))
    rows = [row[:, :4] * factor for row in rows]
    letters = np.concatenate(rows)
    lines = sorted(_lines(rows, Box.of(grey)), key=lambda line: (line.box.y, line.box.x))
    return Survey(type_height(letters), tuple(lines), letters)


def _rows(grey: Grey) -> list[Array]:
    frame = Box.of(grey)
    smoothed = cv2.GaussianBlur(grey, (0, 0), _TEXTURE_SMOOTHING)
    plain = darkness(grey, paper_level(grey, _PAPER_WINDOW))
    soft = darkness(smoothed, paper_level(smoothed, _PAPER_WINDOW))
    counts = histogram(plain)
    noise = _noise_ceiling(counts)
    passes = [
        _rows_in(over(plain, max(otsu_level(counts), min(noise, 60)))),
        _rows_in(over(soft, max(otsu_levels(histogram(soft))[1], _FAINTEST_INK))),
    ]
    # Smoothing joins small letters into words, so it leads only where the plain pass fails.
    if _inked_area(passes[1]) > 2 * _inked_area(passes[0]):
        passes.reverse()
    height = type_height(np.concatenate(passes[0])) if passes[0] else _USUAL_HEIGHT
    passes.append(_rows_in(_faint_ink(plain, height)))
    rows: list[Array] = []
    taken: list[TextLine] = []
    for found in passes:
        tops = np.array([line.box.y for line in taken])
        fresh = [
            (row, line)
            for row, line in zip(found, _lines(found, frame), strict=True)
            if (not rows or (len(row) >= 5 and percentile(row[:, 3], 0.5) >= 0.4 * height))
            and not any(line.overlaps(taken[i]) for i in np.flatnonzero(abs(tops - line.box.y) < 8 * height))
        ]
        rows += [row for row, _ in fresh]
        taken += [line for _, line in fresh]
    return rows


def _darkest_rows(grey: Grey) -> list[Array]:
    dark = darkness(grey, paper_level(grey, _PAPER_WINDOW))
    peak = quantile(histogram(dark, over(dark, otsu_level(histogram(dark)))), 0.97)
    passes = [_rows_in(over(dark, share * peak)) for share in (0.58, 0.68, 0.78)]
    return max(passes, key=lambda rows: sum(len(row) for row in rows if len(row) >= 10))


def _faint_ink(dark: Grey, height: float) -> Mask:
    """Return the pixels that are at least half as dark as the darkest nearby, and darker than the grain."""
    dark = cv2.GaussianBlur(dark, (0, 0), max(0.5, 0.04 * height))
    half = cv2.convertScaleAbs(cv2.dilate(dark, square(1.5 * height)), alpha=0.5)
    counts = histogram(dark)
    grain = max(_FAINTEST_INK, quantile(counts, 0.2) + 4 * (quantile(counts, 0.4) - quantile(counts, 0.2)))
    return cv2.compare(dark, np.maximum(half, min(grain, 255)), cv2.CMP_GT)


def _noise_ceiling(counts: Array) -> int:
    middle = quantile(counts, 0.5)
    return max(_FAINTEST_INK, middle + 4 * (middle - quantile(counts, 0.16)))


def _rows_in(ink: Mask) -> list[Array]:
    letters = with_neighbours(letter_boxes(ink))
    if not len(letters):
        return []
    # Crumbs of texture or noise would chain one line to the next.
    return link_rows(letters[letters[:, 3] >= 0.4 * type_height(letters)])


def _inked_area(rows: list[Array]) -> int:
    return sum(int((row[:, 2] * row[:, 3]).sum()) for row in rows)


def _lines(rows: list[Array], frame: Box) -> Iterator[TextLine]:
    slopes = [slope_of(row) for row in rows]
    long_ones = [slope for row, slope in zip(rows, slopes, strict=True) if len(row) >= 15]
    usual = float(np.median(long_ones)) if long_ones else 0.0
    for row, slope in zip(rows, slopes, strict=True):
        yield TextLine.around(row, slope if len(row) >= 15 else usual, frame)
