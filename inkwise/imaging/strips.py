"""A line cut out of a page as a straight strip."""

import math
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.imaging.darkness import darkness, paper_level
from inkwise.imaging.histogram import histogram, otsu_level, quantile
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey
from inkwise.model.segmentation import PageLine

_PALEST_INK = 24  # of 255; paler ink is not brought to full strength, or blank paper's grain would be too


class Span(NamedTuple):
    """A part of a line, in the page's pixels. `top` and `bottom` count down from the baseline."""

    start: float
    end: float
    top: float
    bottom: float

    @classmethod
    def of(cls, line: PageLine, margin: float = 0) -> "Span":
        """Return the whole line, with a margin above and below that is a share of its thickness."""
        room = margin * line.thickness
        return cls(0, line.length, -line.ascent - room, line.descent + room)


class Sampler:
    """Takes one span of a line from any image of the page at `scale`, or of its part `box`."""

    def __init__(self, line: PageLine, span: Span, height: int, scale: float = 1) -> None:
        length, thickness = span.end - span.start, span.bottom - span.top
        self.size = max(4, round(height * length / thickness)), height
        # A strip that is reduced is first sampled at a multiple of its size, and then averaged.
        self._multiple = min(3, math.ceil(scale * thickness / (1.4 * height)))
        columns, rows = (side * self._multiple for side in self.size)
        along = span.start + (np.arange(columns) + 0.5) * length / columns
        down = span.top + np.array([0.5, rows - 0.5]) * thickness / rows
        # The x and the y of the first row and the last. Those between are a blend of the two.
        self._edges = (scale * line.points(along, down) - 0.5).astype(np.float32).transpose(2, 0, 1).copy()
        self._blend = np.linspace(np.array([1, 0]), np.array([0, 1]), rows, dtype=np.float32)
        x, y = self._edges
        self.box = Box.between(float(x.min()) - 2, float(y.min()) - 2, float(x.max()) + 3, float(y.max()) + 3)

    def take(self, image: Array, origin: tuple[int, int] = (0, 0)) -> Array:
        """Return the strip from `image`, whose first pixel lies at `origin` on the page."""
        seen = self.box.moved(-origin[0], -origin[1]).intersection(Box.of(image))
        if not seen.area:
            return np.full((*self.size[::-1], *image.shape[2:]), 255, np.uint8)
        x, y = self._edges
        across, down = self._blend @ (x - (seen.x + origin[0])), self._blend @ (y - (seen.y + origin[1]))
        strip = cv2.remap(image[seen.slices], across, down, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
        return cv2.resize(strip, self.size, interpolation=cv2.INTER_AREA) if self._multiple > 1 else strip


def stroke_darkness(strip: Grey) -> Grey:
    """Normalize a strip of dark type: 0 on its background, however shaded, and 255 on its usual ink."""
    dark = darkness(strip, paper_level(strip, 0.7 * len(strip)))
    counts = histogram(dark[len(dark) // 4 : -len(dark) // 4])
    level = otsu_level(counts)
    ground = quantile(counts[: level + 1], 0.5)
    ink = level + 1 + quantile(counts[level + 1 :], 0.85) if level < 255 else 255
    gain = 255 / max(ink - ground, _PALEST_INK)
    return cv2.addWeighted(dark, gain, dark, 0, -gain * ground)
