"""Grey-level histograms and Otsu's thresholds on them. A threshold is the last level of the darker class."""

import cv2
import numpy as np

from inkwise.geometry import Array, Grey, Mask

_LEVELS = np.arange(256)


def histogram(grey: Grey, where: Mask | None = None) -> Array:
    return cv2.calcHist([grey], [0], where, [256], [0, 256]).ravel().astype(np.float64)


def quantile(counts: Array, share: float) -> int:
    """The lowest level that has `share` of the pixels at or below it."""
    return int(np.searchsorted(counts.cumsum(), share * counts.sum()))


def otsu_level(counts: Array) -> int:
    count, total = counts.cumsum(), (counts * _LEVELS).cumsum()
    return int(np.argmax(_merit(count, total) + _merit(count[-1] - count, total[-1] - total)))


def otsu_levels(counts: Array) -> tuple[int, int]:
    """The two thresholds that give three classes the greatest variance between them."""
    count, total = counts.cumsum(), (counts * _LEVELS).cumsum()
    merit = (
        _merit(count, total)[:, None]
        + _merit(count - count[:, None], total - total[:, None])
        + _merit(count[-1] - count, total[-1] - total)
    )
    lower, upper = divmod(int(np.argmax(np.triu(merit))), 256)
    return lower, upper


def _merit(count: Array, total: Array) -> Array:
    merit: Array = total * total / np.maximum(count, 1)
    return merit
