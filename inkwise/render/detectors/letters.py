"""Letter-shaped components of a mask, and the size of the type."""

import numpy as np

from inkwise.imaging.components import labelled
from inkwise.model.pixels import Array, Mask

_SMALLEST_TYPE = 4  # pixels; anything lower is noise to OCR too


def letter_boxes(ink: Mask) -> Array:
    """Rows of x, y, w, h, area for the components that could be a letter or a few that touch."""
    stats = labelled(ink)[2][1:]
    w, h, area = stats[:, 2], stats[:, 3], stats[:, 4]
    boxes: Array = stats[(h >= _SMALLEST_TYPE) & (w <= 8 * h) & (h <= 10 * w) & (area >= 0.12 * w * h)]
    return boxes


def with_neighbours(boxes: Array) -> Array:
    """The boxes that stand beside another of like height on a like baseline, as letters do."""
    if len(boxes) < 2:
        return boxes[:0]
    x, y, w, h = (boxes[:, column].astype(np.float32) for column in range(4))
    paired = np.zeros(len(boxes), bool)
    size_class = np.log2(h)
    for lowest in range(2, int(size_class.max()) + 1):
        members = np.flatnonzero((size_class >= lowest) & (size_class < lowest + 2))
        band = 2.0**lowest
        # Sorted by band of baseline and then by x, a letter's neighbour is the next entry.
        for shift in (0, 0.5):
            row = np.floor((y + h)[members] / band + shift)
            order = members[np.lexsort((x[members], row))]
            a, b = order[:-1], order[1:]
            low, high = np.minimum(h[a], h[b]), np.maximum(h[a], h[b])
            gap = x[b] - x[a] - w[a]
            beside = (gap > -0.3 * low) & (gap < 0.9 * low) & (high < 1.7 * low)
            beside &= abs(y[a] + h[a] - y[b] - h[b]) < 0.2 * low + 0.5
            paired[a[beside]] = paired[b[beside]] = True
    letters: Array = boxes[paired]
    return letters


def type_height(letters: Array) -> float:
    """The height that most of the text's length is set in: about that of a tall lower-case letter."""
    heights = letters[:, 3]
    order = np.argsort(heights)
    # Weighing by height outvotes specks; the cap keeps one headline from outvoting the body.
    weight = np.cumsum(np.minimum(heights[order], 3 * np.percentile(heights, 75)))
    return float(heights[order][np.searchsorted(weight, 0.7 * weight[-1])])
