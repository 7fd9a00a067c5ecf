"""Grey-level histograms and Otsu's thresholds on them. A threshold is the last level of the darker class."""

import cv2
import numpy as np

from inkwise.model.pixels import Array, Grey, Mask

_LEVELS = np.arange(256)


def histogram(grey: Grey, where: Mask | None = None) -> Array:
    return cv2.calcHist([grey], [0], where, [256], [0, 256]).ravel().astype(np.float64)


def quantile(counts: Array, share: float) -> int:
    """The lowest level that has `share` of the pixels at or below it."""
    return int(np.searchsorted(counts.cumsum(), share * counts.sum()))


def otsu_level(counts: Array) -> int:
    count, total = counts.cumsum(), (counts * _LEVELS).cumsum()
    return int(np.argmax(_merit(count, total) + _merit(count[-1] - count, total[-1] - total)))


def otsu_levels(counts: Array, classes: int = 3) -> list[int]:
    """The thresholds that give `classes` classes the greatest variance between them, darkest first."""
    count, total = counts.cumsum(), (counts * _LEVELS).cumsum()
    # The merit of one class that runs from just above level i to level j.
    between = _merit(count - count[:, None], total - total[:, None])
    between[np.tril_indices(256, -1)] = -np.inf
    best, previous = _merit(count, total), []
    for _ in range(classes - 1):
        merits = best[:, None] + between
        best = merits.max(0)
        previous.append(merits.argmax(0))
    levels = [255]
    for choice in reversed(previous):
        levels.insert(0, int(choice[levels[0]]))
    return levels[:-1]


def _merit(count: Array, total: Array) -> Array:
    merit: Array = total * total / np.maximum(count, 1)
    return merit


def percentile(values: Array, share: float) -> float:
    """Return an interpolated percentile. On a few values, NumPy's own takes fifty times as long."""
    ordered = sorted(values.tolist())
    place = share * (len(ordered) - 1)
    lower = ordered[int(place)]
    return float(lower + (place - int(place)) * (ordered[min(int(place) + 1, len(ordered) - 1)] - lower))
