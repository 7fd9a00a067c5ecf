"""The fold between two pages: a line of shade that runs from edge to edge, and that no writing crosses.

A table's rule stops short of the edges, a gap between columns has no shade, and a fold-out's content runs
over its fold.
"""

import math
from typing import NamedTuple

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inkwise.geometry.perspective import Crop
from inkwise.imaging.darkness import darkness, paper_level, square
from inkwise.model.pixels import Array, Grey

_HEIGHT = 360  # pixels of the sheet's small copy
_SLANTS = np.arange(-0.16, 0.161, 0.008)  # pixels across per pixel down
_MIDDLE = (0.36, 0.64)
_SPREADS = (1.0, 2.4)  # width over height
_STRIP = 0.16  # of the width: the most that shows of a facing page
_SHADE = 7  # darkness, of 255
_INK = 45
_NOTCH = 7  # pixels deep
_PLAIN_FOLD = 7  # its strength: the mean root of its shade, and up to half as much again for its ends
_MOST_CROSSED = (0.03, 0.2)  # of the rows, at a faint fold and at a plain one, where stains and holes gather


class _Fold(NamedTuple):
    strength: float
    x: float  # at half height
    slant: float


def find_gutter(grey: Grey, sheet: Crop, shrink: float, on_bed: bool, surely: bool) -> Array | None:
    """Its upper and lower end in the scan. `grey` is the scan, scaled by `shrink`.

    Unless it must be `surely` one, the likeliest line is taken, and failing that the middle.
    """
    if surely and not _SPREADS[0] < sheet.size[0] / sheet.size[1] < _SPREADS[1]:
        return None
    flat = _flat(grey, sheet, shrink)
    width = flat.shape[1]
    fold = _best_fold(flat, round(_MIDDLE[0] * width), round(_MIDDLE[1] * width))
    fold = fold or (_from_a_notch(flat) if on_bed else None)
    if fold is None and not surely:
        fold = _Fold(0, _clearest_column(flat), 0)
    return None if fold is None else _ends(fold, flat, sheet)


def find_facing_strip(grey: Grey, sheet: Crop, shrink: float, on_left: bool) -> Array | None:
    """The gutter near that side, where the sheet runs off the scan. A ruled margin is too thin for one."""
    if sheet.size[0] > sheet.size[1]:
        return None
    flat = _flat(grey, sheet, shrink)
    flat = flat if on_left else np.ascontiguousarray(flat[:, ::-1])
    width = flat.shape[1]
    soft = cv2.morphologyEx(flat, cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    fold = _best_fold(flat, 3, round(_STRIP * width), soft, 2 * _SHADE)
    if fold is None:
        return None
    beside = _ink(_sheared(flat, fold.slant, int(fold.x) - 1, int(fold.x) + 7))[
        _HEIGHT // 12 : -_HEIGHT // 12
    ]
    if beside.any(axis=1).mean() > _MOST_CROSSED[1] / 2:  # the page's own text runs into it
        return None
    inked = _ink(flat)[
        _HEIGHT // 12 : -_HEIGHT // 12, : max(1, int(fold.x - abs(fold.slant) * _HEIGHT / 2) - 3)
    ]
    # A facing page's lines run off the scan; a note in the margin ends before that.
    if inked.any(axis=1).sum() > 2 and inked[:, :2].any(axis=1).sum() < 0.25 * inked.any(axis=1).sum():
        return None
    return _ends(fold if on_left else _Fold(0, width - fold.x, -fold.slant), flat, sheet)


def _flat(grey: Grey, sheet: Crop, shrink: float) -> Grey:
    width = min(4 * _HEIGHT, max(32, round(_HEIGHT * sheet.size[0] / sheet.size[1])))
    quad = tuple((round(x * shrink), round(y * shrink)) for x, y in sheet.corners)
    twice = Crop(quad, (2 * width, 2 * _HEIGHT)).pixels(grey)
    return cv2.resize(twice, (width, _HEIGHT), interpolation=cv2.INTER_AREA)


def _ends(fold: _Fold, flat: Grey, sheet: Crop) -> Array:
    rise = fold.slant * _HEIGHT / 2
    ends = np.array([(fold.x - rise, 0), (fold.x + rise, _HEIGHT)])
    return sheet.points_back(ends * sheet.size / flat.shape[::-1])


def _ink(flat: Grey) -> Array:
    """Without the lines that run down the page."""
    upright = cv2.morphologyEx(flat, cv2.MORPH_CLOSE, np.ones((15, 1), np.uint8))
    return darkness(flat, upright) > _INK


def _best_fold(
    flat: Grey, first: int, last: int, shown: Grey | None = None, faintest: int = _SHADE
) -> _Fold | None:
    folds, paper = [], np.median(flat[::4, ::4])
    for slant in _SLANTS:
        band = _sheared(flat if shown is None else shown, slant, first - 12, last + 12)
        bare = cv2.blur(cv2.morphologyEx(band, cv2.MORPH_CLOSE, np.ones((11, 1), np.uint8)), (1, 5))
        # The brightest paper nearby: this sees a valley, and the step from a shaded page to a lit one.
        shade = darkness(bare, cv2.dilate(bare, np.ones((1, 9), np.uint8)))[:, 12:-12]
        slope = darkness(bare, cv2.dilate(bare, np.ones((1, 21), np.uint8)))[:, 12:-12]
        is_shaded = cv2.dilate(slope if shown is None else shade, np.ones((1, 3), np.uint8)) >= faintest
        is_bed = cv2.dilate(bare, np.ones((1, 7), np.uint8))[:, 12:-12] < 0.5 * paper
        ends = np.minimum(*(_at_the_end(is_shaded[::way], is_bed[::way]) for way in (1, -1)))
        depth = np.sqrt(np.minimum(shade, 120, dtype=np.float32)).mean(0) * (0.5 + ends)
        depth[(is_shaded.mean(0) < 0.7) | (ends < 0.55)] = 0
        if shown is None:
            depth *= 1 - abs(np.linspace(-0.4, 0.4, len(depth)))
        folds.append(_Fold(float(depth.max()), first + int(depth.argmax()) + 0.5, float(slant)))
    best = max(folds, key=lambda fold: (fold.strength, -abs(fold.slant)))
    if not best.strength:
        return None
    return best if _is_clear(flat, best) else None


def _from_a_notch(flat: Grey) -> _Fold | None:
    """Under even light an open book's gutter has next to no shade, but its pages still arch away from it."""
    width, paper = flat.shape[1], np.median(flat[::4, ::4])
    reach, columns = width // 20, np.arange(round(_MIDDLE[0] * width), round(_MIDDLE[1] * width))
    for way in (1, -1):
        is_bed = cv2.morphologyEx(flat[::way][: _HEIGHT // 5], cv2.MORPH_CLOSE, square(3)) < 0.5 * paper
        edge = sliding_window_view(~is_bed, 14, axis=0).all(axis=2).argmax(axis=0)  # where a margin begins
        depth = edge[columns] - np.maximum(edge[columns - reach], edge[columns + reach])
        x = int(columns[depth.argmax()])
        row = (edge[x] - _HEIGHT / 2) * way
        if depth.max() < _NOTCH or is_bed[: edge[x], x].mean() < 0.4:
            continue
        folds = []
        for slant in _SLANTS:
            middle = round(x - slant * row)
            band = _sheared(flat, slant, middle - 8, middle + 9)[_HEIGHT // 5 : -_HEIGHT // 5]
            step = abs(np.median(band[:, :4].mean(axis=1) - band[:, -4:].mean(axis=1)))
            used = (_ink(band) | (band < 0.7 * paper))[:, 3:-3].any(axis=1).mean()
            folds.append(_Fold(float(min(step, _SHADE) - 100 * used), middle + 0.5, float(slant)))
        if _is_clear(flat, best := max(folds)._replace(strength=_PLAIN_FOLD)):
            return best
    return None


def _at_the_end(is_shaded: Array, is_bed: Array) -> Array:
    """How well each column's shade reaches the first rows, or the bed in a curled book's notch."""
    reaches: Array = np.maximum(is_shaded[4 : _HEIGHT // 14].mean(0), 3 * is_bed[4 : _HEIGHT // 6].mean(0))
    return reaches.clip(0, 1)


def _is_clear(flat: Grey, fold: _Fold) -> bool:
    inked = _ink(_sheared(flat, fold.slant, math.floor(fold.x) - 8, math.floor(fold.x) + 9))
    inked = cv2.dilate(inked.view(np.uint8), np.ones((5, 1), np.uint8))[_HEIGHT // 14 : -_HEIGHT // 14]
    crossed = inked[:, :5].any(axis=1) & inked[:, -5:].any(axis=1)
    return bool(crossed.mean() <= _MOST_CROSSED[fold.strength >= _PLAIN_FOLD])


def _sheared(flat: Grey, slant: float, first: int, last: int) -> Grey:
    matrix = np.array([[1, slant, first - slant * _HEIGHT / 2], [0, 1, 0]])
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    return cv2.warpAffine(flat, matrix, (last - first, _HEIGHT), flags=flags, borderMode=cv2.BORDER_REPLICATE)


def _clearest_column(flat: Grey) -> float:
    """Near the middle, and as far from ink as can be."""
    width = flat.shape[1]
    inked = (darkness(flat, paper_level(flat, 9)) > _INK).mean(axis=0, keepdims=True)
    cost = cv2.GaussianBlur(inked, (0, 0), width / 100)[0] + 0.1 * abs(np.linspace(-1, 1, width))
    first, last = (round(share * width) for share in _MIDDLE)
    return float(first + cost[first:last].argmin() + 0.5)
