"""A line of text, and how to cut it out for reading."""

from dataclasses import dataclass

import cv2
import numpy as np

from inkwise.imaging.histogram import percentile
from inkwise.model.box import Box
from inkwise.model.pixels import Array


@dataclass(frozen=True)
class TextLine:
    """A band that may slope. `box` holds all of it."""

    box: Box
    slope: float = 0  # pixels down per pixel to the right
    letters: int = 0

    @classmethod
    def around(cls, letters: Array, slope: float, frame: Box) -> "TextLine":
        """Return the band around `letters` (rows of x, y, w, h), with room for accents and descenders."""
        x, y, w, h = letters[:, :4].T
        height = percentile(h, 0.8)
        left, right = x.min() - 0.4 * height, (x + w).max() + 0.4 * height
        level = y - slope * (x + w / 2 - (left + right) / 2)
        rise = abs(slope) * (right - left) / 2
        top = percentile(level, 0.1) - 0.3 * height - rise
        feet = level + h
        bottom = max(percentile(feet, 0.5) + 0.4 * height, percentile(feet, 0.9) + 0.1 * height) + rise
        return cls(Box.between(left, top, right, bottom).intersection(frame), slope, len(letters))

    @property
    def thickness(self) -> float:
        return max(1, self.box.h - abs(self.slope) * self.box.w)

    def overlaps(self, other: "TextLine") -> bool:
        """Whether both are, for a good part, the same text."""
        shared = self.box.intersection(other.box)
        if shared.w < 0.3 * min(self.box.w, other.box.w) or not shared.h:
            return False
        x = shared.x + shared.w / 2
        return abs(self._middle(x) - other._middle(x)) < 0.5 * max(self.thickness, other.thickness)

    def levelled(self, crop: Array) -> Array:
        """Shear a crop of the box, at any scale, so that the band lies level. No pixels are blended."""
        height, width = crop.shape[:2]
        rise = abs(self.slope) * width
        if rise < 1 or rise >= height - 2:
            return crop
        shear = np.array([[1, 0, 0], [self.slope, 1, rise if self.slope < 0 else 0]])
        flags = cv2.INTER_NEAREST | cv2.WARP_INVERSE_MAP
        return cv2.warpAffine(
            crop, shear, (width, round(height - rise)), flags=flags, borderMode=cv2.BORDER_REPLICATE
        )

    def _middle(self, x: float) -> float:
        return self.box.y + self.box.h / 2 + self.slope * (x - self.box.x - self.box.w / 2)
