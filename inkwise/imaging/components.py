"""The connected components of a mask, measured and chosen all at once."""

import cv2
import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask


def labelled(mask: Mask, connectivity: int = 8) -> tuple[int, Array, Array, Array]:
    """OpenCV's count, labels, statistics and centres, by an algorithm three times as quick as its default."""
    return cv2.connectedComponentsWithStatsWithAlgorithm(mask, connectivity, cv2.CV_32S, cv2.CCL_BBDT)


class Components:
    """Each array has one entry per label. Label 0 is the background, and is never chosen."""

    def __init__(self, mask: Mask, connectivity: int = 8) -> None:
        self.count, labels, stats, _ = labelled(mask, connectivity)
        self.labels: Array = labels
        stats[0] = 0
        self.x, self.y, self.w, self.h, self.area = stats.astype(np.int64).T

    def box(self, label: int) -> Box:
        return Box(int(self.x[label]), int(self.y[label]), int(self.w[label]), int(self.h[label]))

    def boxes(self, chosen: Array) -> list[Box]:
        return [self.box(int(label)) for label in np.flatnonzero(chosen) if label]

    def mask(self, chosen: Array) -> Mask:
        shades = np.where(chosen, 255, 0).astype(np.uint8)
        shades[0] = 0
        mask: Mask = shades.take(self.labels)
        return mask

    def overlap(self, where: Array) -> Array:
        """How many of each component's pixels lie in `where`."""
        return np.bincount(self.labels[where > 0], minlength=self.count)

    def mean(self, values: Array, where: Array) -> Array:
        """Each component's mean of `values` over its pixels in `where`; 0 if it has none."""
        inside = where > 0
        labels = self.labels[inside]
        totals = np.bincount(labels, values[inside], self.count)
        mean: Array = totals / np.maximum(np.bincount(labels, minlength=self.count), 1)
        return mean


def with_holes_filled(mask: Mask) -> Mask:
    outside = np.pad(mask, 1)
    cv2.floodFill(outside, None, (0, 0), 255)
    return cv2.bitwise_or(mask, ~outside[1:-1, 1:-1])
