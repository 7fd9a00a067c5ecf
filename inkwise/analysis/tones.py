"""How dark a text's ink is, and how dark the clutter between its letters."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.imaging.darkness import darkness, paper_level, square
from inkwise.imaging.histogram import histogram, otsu_level, quantile
from inkwise.model.box import Box
from inkwise.model.pixels import Grey
from inkwise.render.detectors.text_line import TextLine


class Tones(NamedTuple):
    """Darkness runs from 0, the paper's, to 1."""

    ink: float
    clutter: float  # the darkest of the grain, texture or show-through
    ground: float  # the usual darkness between the letters, which only a texture raises
    paper: float  # the ground's usual grey level
    shade: float  # and its darkest under the letters
    letters: float

    @property
    def clutter_share(self) -> float:
        return self.clutter / max(self.ink, 0.01)

    @property
    def is_cluttered(self) -> bool:
        """On a texture, or over show-through."""
        return self.clutter_share > 0.3

    @property
    def is_text(self) -> bool:
        """The grain of a scanner bed can pass for a short line."""
        return self.letters >= 8 and self.clutter_share < 0.35 and self.ink * self.paper > 18


def line_tones(grey: Grey, line: TextLine, height: float) -> Tones:
    crop = grey[line.box.grown(0, 0.3 * height).intersection(Box.of(grey)).slices]
    paper = paper_level(crop, 1.2 * height)
    dark = darkness(cv2.GaussianBlur(crop, (0, 0), max(0.3, 0.03 * height)), paper)
    counts = histogram(dark)
    ink = quantile(histogram(dark, cv2.threshold(dark, otsu_level(counts), 255, cv2.THRESH_BINARY)[1]), 0.9)
    strokes = cv2.threshold(dark, max(otsu_level(counts), 0.62 * ink), 255, cv2.THRESH_BINARY)[1]
    between = cv2.bitwise_not(cv2.dilate(strokes, square(0.35 * height + 2)))
    gaps, levels = histogram(dark, between), histogram(paper)
    return Tones(
        ink=ink / 255,
        clutter=quantile(gaps, 0.97) / 255,
        ground=quantile(gaps, 0.5) / 255,
        paper=quantile(levels, 0.5),
        shade=quantile(histogram(paper, strokes), 0.01),
        letters=line.letters,
    )


def typical(tones: Sequence[Tones]) -> Tones:
    return Tones(*(float(value) for value in np.median(tones, axis=0)))
