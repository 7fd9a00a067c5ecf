"""A small page without its writing, divided into areas of even or slowly changing colour."""

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.model.pixels import Array, Mask

_EDGE = 7  # the step in lightness or hue, of 255, between near pixels that parts two areas
_SMALLEST = 12  # pixels


class Grounds:
    """Each array has one entry per label. Label 0 is the lines between the areas."""

    def __init__(self, small: Array) -> None:
        rgb = small if small.ndim == 3 else cv2.cvtColor(small, cv2.COLOR_GRAY2RGB)
        bare = cv2.medianBlur(cv2.morphologyEx(rgb, cv2.MORPH_CLOSE, square(5)), 5)
        self.pixels = cv2.cvtColor(bare, cv2.COLOR_RGB2YCrCb)
        steps = cv2.morphologyEx(self.pixels, cv2.MORPH_GRADIENT, square(3))
        light, red, blue = cv2.split(steps)
        even = (light < _EDGE) & (cv2.add(red, blue) < 0.7 * _EDGE)
        self.is_even: Array = cv2.dilate(light, square(5)) < 4 * _EDGE  # clear of the sheet's ragged edge
        # Opening closes the gaps where an edge fades for a moment.
        seeds = Components(cv2.morphologyEx(even.view(np.uint8), cv2.MORPH_OPEN, square(3)), connectivity=4)
        is_kept = seeds.area >= _SMALLEST
        labels = (np.cumsum(is_kept) * is_kept).astype(np.int32).take(seeds.labels.astype(np.intp))
        padded = cv2.copyMakeBorder(bare, 1, 1, 1, 1, cv2.BORDER_REPLICATE)  # the watershed spends the rim
        self.labels: Array = np.maximum(cv2.watershed(padded, np.pad(labels, 1))[1:-1, 1:-1], 0)
        self.count = int(is_kept.sum()) + 1
        self.area = self.total(None)
        self.colour = np.column_stack([self.mean(plane) for plane in cv2.split(self.pixels)])
        rim = np.concatenate([self.labels[0], self.labels[-1], self.labels[:, 0], self.labels[:, -1]])
        self.rim_share = np.bincount(rim, minlength=self.count) / len(rim)

    def total(self, values: Array | None) -> Array:
        totals = np.bincount(self.labels.ravel(), None if values is None else values.ravel(), self.count)
        totals[0] = 0
        return totals

    def mean(self, values: Array) -> Array:
        mean: Array = self.total(values) / np.maximum(self.area, 1)
        return mean

    def mask(self, chosen: Array) -> Mask:
        mask: Mask = (chosen.astype(np.uint8) * 255)[self.labels]
        return mask

    def near(self, chosen: Array, reach: int) -> Array:
        """The areas within `reach` pixels of the chosen ones."""
        around = cv2.dilate(self.mask(chosen), square(2 * reach + 1))
        near = np.bincount(self.labels[around > 0], minlength=self.count) > 0
        near[0] = False
        return near

    def like(self, label: int, darker: float = 0.72) -> Array:
        """The areas of that one's hue, and of its lightness but for a shade."""
        light, hue = self.colour[:, 0], self.colour[:, 1:] - 128
        ratio = (light + 1) / (light[label] + 1)
        tint = np.linalg.norm(hue - ratio[:, None] * hue[label], axis=1)
        like: Array = (ratio > darker) & (ratio < 1 / darker) & (tint < 5 + 0.25 * np.linalg.norm(hue[label]))
        return like


def at(image: Array, points: Array) -> Array:
    """The pixels under rows of x, y."""
    columns, rows = np.minimum(points.astype(int), np.subtract(image.shape[1::-1], 1)).T
    values: Array = image[rows, columns]
    return values
