"""Ink that looks like text and that OCR has not read, and rules, which can be the reason."""

from collections.abc import Sequence

import cv2
import numpy as np

from inkwise.analysis.page_layout import PageLayout
from inkwise.geometry.affine import Scale
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import darkness, odd, over, paper_level
from inkwise.model.box import Box
from inkwise.model.pixels import Grey, Mask

_WORKING_HEIGHT = 12  # pixels
_RULE = 2.2  # type heights; no letter has a straight stroke as long


def unread_areas(layout: PageLayout, read: Sequence[Box], most: int) -> list[Box]:
    """Around the letter-sized shapes outside the boxes that were read: the largest, from the top down."""
    shrink = Scale(layout.scan.frame, min(1, _WORKING_HEIGHT / layout.type_height))
    grey, height = shrink.pixels(layout.scan.grey()).copy(), shrink.factor * layout.type_height
    for box in [layout.scan.frame] if layout.is_negative else [panel.box for panel in layout.panels]:
        grey[shrink.box(box).slices] ^= 255
    ink = _ink(grey, height)
    ink &= cv2.resize(layout.content_mask(), ink.shape[::-1], interpolation=cv2.INTER_NEAREST)
    for box in read:
        ink[shrink.box(box).grown(1, 1).intersection(shrink.frame).slices] = 0
    shapes = Components(cv2.subtract(ink, _straight(ink, height)))
    is_letter = (shapes.h >= 0.5 * height) & (shapes.h <= 6 * height) & (shapes.area >= 0.12 * height**2)
    areas = Components(
        cv2.dilate(shapes.mask(is_letter), np.ones((odd(2 * height), odd(4 * height)), np.uint8))
    )
    apart: list[Box] = []
    for box in sorted(map(shrink.box_back, areas.boxes(areas.area > 0)), key=lambda box: -box.area):
        if len(apart) < most and not any(box.intersection(other).area > 0.6 * box.area for other in apart):
            apart.append(box.intersection(layout.scan.frame))
    return sorted(apart, key=lambda box: (box.y, box.x))


def rules(grey: Grey, height: float) -> Mask:
    return cv2.dilate(_straight(_ink(grey, height), height), np.ones((5, 5), np.uint8))


def _ink(grey: Grey, height: float) -> Mask:
    dark = darkness(grey, paper_level(grey, 1.5 * height))
    return over(dark, max(20, 0.7 * cv2.threshold(dark, 0, 255, cv2.THRESH_OTSU)[0]))


def _straight(ink: Mask, height: float) -> Mask:
    # Small letters run together, so a level rule must be longer.
    level, upright = (
        cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones(shape, np.uint8), borderValue=(0,))
        for shape in ((1, odd(2 * _RULE * height)), (odd(_RULE * height), 1))
    )
    return cv2.bitwise_or(level, upright)
