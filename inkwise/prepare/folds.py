"""Finds a book's fold on a small copy of a sheet: a shadow from edge to edge that no writing crosses.

This rules out a table's rule, which stops short of the edges, a gap between columns, which has no shadow,
and the crease of a fold-out, which its content crosses.
"""

import math
from typing import NamedTuple

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inkwise.imaging.darkness import darkness, paper_level, square
from inkwise.model.pixels import Array, Grey

HEIGHT = 360  # pixels of the sheet's small copy
_SLANTS = np.arange(-0.16, 0.161, 0.008)  # pixels across per pixel down
MIDDLE = (0.36, 0.64)
SHADE = 7  # darkness, of 255
_INK = 45
_NOTCH = 7  # pixels deep
_PLAIN_FOLD = 7  # the strength of a fold that is beyond doubt
MOST_CROSSED = (0.03, 0.2)  # the share of rows that marks may cross: at a faint fold, and at a plain one


class Fold(NamedTuple):
    strength: float  # the mean square root of its darkness, weighted by how well it reaches the edges
    x: float  # at half height
    slant: float


def writing_in(flat: Grey) -> Array:
    """A mask of the ink, without vertical rules and shadows."""
    upright = cv2.morphologyEx(flat, cv2.MORPH_CLOSE, np.ones((15, 1), np.uint8))
    return darkness(flat, upright) > _INK


def best_fold(
    flat: Grey, first: int, last: int, shown: Grey | None = None, faintest: int = SHADE
) -> Fold | None:
    """The strongest fold between two columns, at any slant. Shadows are sought in `shown` if it is given."""
    folds, paper = [], np.median(flat[::4, ::4])
    for slant in _SLANTS:
        band = sheared(flat if shown is None else shown, slant, first - 12, last + 12)
        bare = cv2.blur(cv2.morphologyEx(band, cv2.MORPH_CLOSE, np.ones((11, 1), np.uint8)), (1, 5))
        # Against the brightest paper nearby, both a shadow and the edge of a shaded page show as dark.
        shade = darkness(bare, cv2.dilate(bare, np.ones((1, 9), np.uint8)))[:, 12:-12]
        slope = darkness(bare, cv2.dilate(bare, np.ones((1, 21), np.uint8)))[:, 12:-12]
        is_shaded = cv2.dilate(slope if shown is None else shade, np.ones((1, 3), np.uint8)) >= faintest
        is_bed = cv2.dilate(bare, np.ones((1, 7), np.uint8))[:, 12:-12] < 0.5 * paper
        ends = np.minimum(*(_at_the_end(is_shaded[::way], is_bed[::way]) for way in (1, -1)))
        depth = np.sqrt(np.minimum(shade, 120, dtype=np.float32)).mean(0) * (0.5 + ends)
        depth[(is_shaded.mean(0) < 0.7) | (ends < 0.55)] = 0
        if shown is None:
            depth *= 1 - abs(np.linspace(-0.4, 0.4, len(depth)))
        folds.append(Fold(float(depth.max()), first + int(depth.argmax()) + 0.5, float(slant)))
    best = max(folds, key=lambda fold: (fold.strength, -abs(fold.slant)))
    if not best.strength:
        return None
    return best if _is_clear(flat, best) else None


def fold_from_a_notch(flat: Grey) -> Fold | None:
    """Finds a fold that has no shadow, by the notch between the arched edges of an open book's pages."""
    width, paper = flat.shape[1], np.median(flat[::4, ::4])
    reach, columns = width // 20, np.arange(round(MIDDLE[0] * width), round(MIDDLE[1] * width))
    for way in (1, -1):
        is_bed = cv2.morphologyEx(flat[::way][: HEIGHT // 5], cv2.MORPH_CLOSE, square(3)) < 0.5 * paper
        edge = sliding_window_view(~is_bed, 14, axis=0).all(axis=2).argmax(axis=0)  # where a margin begins
        depth = edge[columns] - np.maximum(edge[columns - reach], edge[columns + reach])
        x = int(columns[depth.argmax()])
        row = (edge[x] - HEIGHT / 2) * way
        if depth.max() < _NOTCH or is_bed[: edge[x], x].mean() < 0.4:
            continue
        folds = []
        for slant in _SLANTS:
            middle = round(x - slant * row)
            band = sheared(flat, slant, middle - 8, middle + 9)[HEIGHT // 5 : -HEIGHT // 5]
            step = abs(np.median(band[:, :4].mean(axis=1) - band[:, -4:].mean(axis=1)))
            used = (writing_in(band) | (band < 0.7 * paper))[:, 3:-3].any(axis=1).mean()
            folds.append(Fold(float(min(step, SHADE) - 100 * used), middle + 0.5, float(slant)))
        if _is_clear(flat, best := max(folds)._replace(strength=_PLAIN_FOLD)):
            return best
    return None


def _at_the_end(is_shaded: Array, is_bed: Array) -> Array:
    """For each column, from 0 to 1, how well its shadow reaches the sheet's top edge or a notch in it."""
    reaches: Array = np.maximum(is_shaded[4 : HEIGHT // 14].mean(0), 3 * is_bed[4 : HEIGHT // 6].mean(0))
    return reaches.clip(0, 1)


def _is_clear(flat: Grey, fold: Fold) -> bool:
    """Whether little or no writing crosses the fold."""
    inked = writing_in(sheared(flat, fold.slant, math.floor(fold.x) - 8, math.floor(fold.x) + 9))
    inked = cv2.dilate(inked.view(np.uint8), np.ones((5, 1), np.uint8))[HEIGHT // 14 : -HEIGHT // 14]
    crossed = inked[:, :5].any(axis=1) & inked[:, -5:].any(axis=1)
    return bool(crossed.mean() <= MOST_CROSSED[fold.strength >= _PLAIN_FOLD])


def sheared(flat: Grey, slant: float, first: int, last: int) -> Grey:
    """The band between two columns, sheared so that a line of that slant is vertical."""
    matrix = np.array([[1, slant, first - slant * HEIGHT / 2], [0, 1, 0]])
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    return cv2.warpAffine(flat, matrix, (last - first, HEIGHT), flags=flags, borderMode=cv2.BORDER_REPLICATE)


def clearest_column(flat: Grey) -> float:
    """The column near the middle that is farthest from ink."""
    width = flat.shape[1]
    inked = (darkness(flat, paper_level(flat, 9)) > _INK).mean(axis=0, keepdims=True)
    cost = cv2.GaussianBlur(inked, (0, 0), width / 100)[0] + 0.1 * abs(np.linspace(-1, 1, width))
    first, last = (round(share * width) for share in MIDDLE)
    return float(first + cost[first:last].argmin() + 0.5)
