"""The windowed mean and deviation that Sauvola, Niblack, Wolf and NICK share."""

from abc import abstractmethod
from collections.abc import Callable, Iterator

import cv2
import numpy as np

from inkwise.model.pixels import Array, Bitmap, Grey
from inkwise.render.methods.method import Window, WindowedMethod

_STRIP_PIXELS = 400_000  # a strip's float planes stay in the cache
_WIDEST_IN_32_BITS = 181  # 181² x 255² is the last sum of squares that OpenCV's int32 holds


def mean_and_deviation(grey: Grey, w: int) -> tuple[Array, Array]:
    """float32 planes over a square of `w | 1` pixels, with reflected borders.

    The box filters are running sums: the integral image's constant cost per pixel, in exact integers.
    """
    size = (w | 1, w | 1)
    variance: Array
    if size[0] <= _WIDEST_IN_32_BITS:
        mean = cv2.boxFilter(grey, cv2.CV_32F, size)
        variance = cv2.sqrBoxFilter(grey, cv2.CV_32F, size)
    else:
        wide = grey.astype(np.float64)
        mean = cv2.boxFilter(wide, -1, size).astype(np.float32)
        variance = cv2.sqrBoxFilter(wide, -1, size).astype(np.float32)
    variance -= mean * mean
    # Rounding can take flat paper's variance just below zero.
    np.abs(variance, out=variance)
    return mean, np.sqrt(variance, out=variance)


def strips(grey: Grey, w: int) -> Iterator[tuple[slice, Array, Array]]:
    """The rows of each strip with their mean and deviation, equal to the whole image's."""
    height, width = grey.shape
    margin = w // 2
    step = max(_STRIP_PIXELS // width, 6 * margin, 1)
    for top in range(0, height, step):
        first, bottom = max(0, top - margin), min(height, top + step)
        mean, deviation = mean_and_deviation(grey[first : bottom + margin], w)
        inner = slice(top - first, bottom - first)
        yield slice(top, bottom), mean[inner], deviation[inner]


def thresholded(grey: Grey, threshold: Array) -> Bitmap:
    """Return a bitmap that is white wherever `grey` is brighter than `threshold`."""
    paper: Array = np.greater(grey, threshold).view(np.uint8)
    return np.negative(paper, out=paper)  # 1 wraps to 255


def threshold_locally(grey: Grey, w: int, rule: Callable[[Array, Array], Array]) -> Bitmap:
    """`rule` turns a strip's mean and deviation into its thresholds."""
    bitmap = np.empty(grey.shape, np.uint8)
    for rows, mean, deviation in strips(grey, w):
        bitmap[rows] = thresholded(grey[rows], rule(mean, deviation))
    return bitmap


class LocalMethod(WindowedMethod, frozen=True):
    """A threshold made from the mean m and the deviation s over a square of `w | 1` pixels."""

    w: Window = 40

    @abstractmethod
    def threshold(self, mean: Array, deviation: Array) -> Array:
        """Return the thresholds. Both planes are left unchanged, so that a sweep can reuse them."""

    def apply(self, grey: Grey) -> Bitmap:
        return threshold_locally(grey, self.w, self.threshold)

    @property
    def reach(self) -> int:
        return self.w // 2
