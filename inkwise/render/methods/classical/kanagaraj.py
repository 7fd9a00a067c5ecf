"""Kanagaraj and Phirke, "Binarization of multi background text images for OCR", 2015."""

from typing import ClassVar

import cv2
import numpy as np

from inkwise.imaging.components import Components, with_holes_filled
from inkwise.imaging.histogram import histogram, otsu_level, quantile
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap, Grey
from inkwise.render.detectors.panels import find_panels
from inkwise.render.methods.method import Method

_EDGE = 4  # pixels over which a panel's edge is blurred
_LEAST_INK_DEPTH = 15  # grey levels from the paper down to a threshold that parts ink from it


class Kanagaraj(Method, frozen=True):
    """Otsu's bitmap, XOR the large dark components with their holes filled: all text ends up black on white.

    The paper tells a panel by its area, with a limit that depends on the font. That also turns headlines,
    borders and redaction bars, so here a panel must hold light letters. Each panel and the rest of the page
    get their own Otsu threshold, since a single one can fall within a mid-grey ground.
    """

    name: ClassVar[str] = "kanagaraj"

    def apply(self, grey: Grey) -> Bitmap:
        panels = [(box, box.grown(_EDGE, _EDGE).intersection(Box.of(grey))) for box in find_panels(grey)]
        rest = np.full(grey.shape, 255, np.uint8)
        for _, around in panels:
            rest[around.slices] = 0
        counts = histogram(grey, rest)
        # What is left may be bare paper, which Otsu would split; the panels' darkness prevents that.
        level = otsu_level(counts)
        if panels and not _has_ink(counts, level):
            level = otsu_level(histogram(grey))
        bitmap = cv2.threshold(grey, level, 255, cv2.THRESH_BINARY)[1]
        for panel, around in panels:
            bitmap[around.slices] = _turned(grey[around.slices], otsu_level(histogram(grey[panel.slices])))
        return bitmap


def _has_ink(counts: Array, level: int) -> bool:
    return quantile(counts, 0.5) - level >= _LEAST_INK_DEPTH


def _turned(grey: Grey, level: int) -> Bitmap:
    dark = cv2.threshold(grey, level, 255, cv2.THRESH_BINARY_INV)[1]
    components = Components(dark)
    ground = components.mask(components.area == components.area.max())
    return cv2.bitwise_not(cv2.bitwise_xor(dark, with_holes_filled(ground)))
