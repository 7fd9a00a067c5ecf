"""The `weight` step: an operator's lighter or darker, for any method."""

import cv2
import numpy as np

from inkwise.imaging.darkness import darkness, paper_level
from inkwise.model.pixels import Bitmap, Grey

_STEP = 0.14
_WINDOW = 0.03  # of the image's mean side; wider than a stroke


def reweigh(bitmap: Bitmap, grey: Grey, weight: int) -> Bitmap:
    """Make strokes lighter or darker by moving the threshold, which is estimated from their outlines."""
    side = max(15, round(_WINDOW * np.sqrt(grey.size)))
    dark = darkness(grey, paper_level(grey, side))
    outline = cv2.morphologyEx(bitmap, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8))
    overall = cv2.mean(dark, outline)[0] if outline.any() else 60.0
    total = cv2.boxFilter(cv2.bitwise_and(dark, outline), cv2.CV_32F, (side, side), normalize=False)
    count = cv2.boxFilter(outline, cv2.CV_32F, (side, side), normalize=False) / 255
    # Far from any outline the page's overall level holds.
    level = (total + side * overall) / (count + side) * (1 - _STEP * weight)
    if weight > 0:
        return np.where(dark > level, 0, bitmap).astype(np.uint8)
    solid = cv2.dilate(bitmap, np.ones((side // 2, side // 2), np.uint8)) == 0
    inside_solid = cv2.dilate(solid.view(np.uint8), np.ones((side // 2, side // 2), np.uint8)) > 0
    return np.where((dark < level) & ~inside_solid, 255, bitmap).astype(np.uint8)
