"""Finds the gutter: the line in a scan where two facing pages meet."""

import cv2
import numpy as np

from inkwise.geometry.perspective import Crop
from inkwise.model.pixels import Array, Grey
from inkwise.prepare.folds import (
    HEIGHT,
    MIDDLE,
    MOST_CROSSED,
    SHADE,
    Fold,
    best_fold,
    clearest_column,
    fold_from_a_notch,
    sheared,
    writing_in,
)

_SPREADS = (1.0, 2.4)  # the range of a spread's width over its height
_STRIP = 0.16  # of the width: the most that shows of a facing page


def find_gutter(grey: Grey, sheet: Crop, shrink: float, on_bed: bool, surely: bool) -> Array | None:
    """The gutter's upper and lower end in the scan. `grey` is the scan, scaled by `shrink`.

    Unless `surely` is set, a scan with no clear gutter gets the emptiest column near its middle.
    """
    if surely and not _SPREADS[0] < sheet.size[0] / sheet.size[1] < _SPREADS[1]:
        return None
    flat = _flat(grey, sheet, shrink)
    width = flat.shape[1]
    fold = best_fold(flat, round(MIDDLE[0] * width), round(MIDDLE[1] * width))
    fold = fold or (fold_from_a_notch(flat) if on_bed else None)
    if fold is None and not surely:
        fold = Fold(0, clearest_column(flat), 0)
    return None if fold is None else _ends(fold, flat, sheet)


def find_facing_strip(grey: Grey, sheet: Crop, shrink: float, on_left: bool) -> Array | None:
    """The gutter near one side of a single page, beyond which a strip of the facing page shows.

    Only a wide, soft shadow counts, so a ruled margin is not taken for one.
    """
    if sheet.size[0] > sheet.size[1]:
        return None
    flat = _flat(grey, sheet, shrink)
    flat = flat if on_left else np.ascontiguousarray(flat[:, ::-1])
    width = flat.shape[1]
    soft = cv2.morphologyEx(flat, cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    fold = best_fold(flat, 3, round(_STRIP * width), soft, 2 * SHADE)
    if fold is None:
        return None
    beside = writing_in(sheared(flat, fold.slant, int(fold.x) - 1, int(fold.x) + 7))[
        HEIGHT // 12 : -HEIGHT // 12
    ]
    if beside.any(axis=1).mean() > MOST_CROSSED[1] / 2:  # the page's own text runs into it
        return None
    inked = writing_in(flat)[
        HEIGHT // 12 : -HEIGHT // 12, : max(1, int(fold.x - abs(fold.slant) * HEIGHT / 2) - 3)
    ]
    # A facing page's lines run off the scan; a note in the margin ends before that.
    if inked.any(axis=1).sum() > 2 and inked[:, :2].any(axis=1).sum() < 0.25 * inked.any(axis=1).sum():
        return None
    return _ends(fold if on_left else Fold(0, width - fold.x, -fold.slant), flat, sheet)


def _flat(grey: Grey, sheet: Crop, shrink: float) -> Grey:
    """A small copy of the sheet, with its perspective corrected."""
    width = min(4 * HEIGHT, max(32, round(HEIGHT * sheet.size[0] / sheet.size[1])))
    quad = tuple((round(x * shrink), round(y * shrink)) for x, y in sheet.corners)
    twice = Crop(quad, (2 * width, 2 * HEIGHT)).pixels(grey)
    return cv2.resize(twice, (width, HEIGHT), interpolation=cv2.INTER_AREA)


def _ends(fold: Fold, flat: Grey, sheet: Crop) -> Array:
    rise = fold.slant * HEIGHT / 2
    ends = np.array([(fold.x - rise, 0), (fold.x + rise, HEIGHT)])
    return sheet.points_back(ends * sheet.size / flat.shape[::-1])
