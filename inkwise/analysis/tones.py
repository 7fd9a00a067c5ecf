"""Measures the darkness of a text line's ink and of the background between its letters."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.imaging.darkness import darkness, over, paper_level, square
from inkwise.imaging.histogram import histogram, otsu_level, quantile
from inkwise.model.pixels import Array

ROWS, MARGIN = 44, 0.3  # of the strip that is measured
_HEIGHT = 20  # of the type in it


class Tones(NamedTuple):
    """The tones of one line. Darkness runs from 0 on paper to 1 on black."""

    ink: float
    clutter: float  # the darkest of the grain, texture or show-through
    paper: float  # the ground's usual grey level
    shade: float  # and its darkest under the letters
    tint: float  # how far the ground's colour varies along the line, of 255

    @classmethod
    def of(cls, strip: Array) -> "Tones":
        grey = to_grey(strip)
        paper = paper_level(grey, 1.2 * _HEIGHT)
        dark = darkness(cv2.GaussianBlur(grey, (0, 0), 0.03 * _HEIGHT), paper)
        level = otsu_level(histogram(dark))
        ink = quantile(histogram(dark, over(dark, level)), 0.9)
        strokes = over(dark, max(level, 0.62 * ink))
        gaps = histogram(dark, cv2.bitwise_not(cv2.dilate(strokes, square(0.35 * _HEIGHT + 2))))
        chroma = np.ptp(strip[::4, ::4], axis=2) if strip.ndim == 3 else np.zeros(1)
        return cls(
            ink=ink / 255,
            # A coarse halftone screen is taken for strokes, which leaves no gaps to measure.
            clutter=(quantile(gaps, 0.97) if gaps.sum() > 0.1 * grey.size else 0.5 * ink) / 255,
            paper=quantile(histogram(paper), 0.5),
            shade=quantile(histogram(paper, strokes), 0.01),
            tint=float(np.ptp(np.percentile(chroma, [10, 90]))),
        )

    @property
    def clutter_share(self) -> float:
        return self.clutter / max(self.ink, 0.01)

    @property
    def is_cluttered(self) -> bool:
        """Whether the line stands on a texture or over show-through."""
        return self.clutter_share > 0.3


def typical(tones: Sequence[Tones]) -> Tones:
    """The median of each measure."""
    return Tones(*(float(value) for value in np.median(tones, axis=0)))
