"""How wide strokes are."""

import cv2
import numpy as np

from inkwise.imaging.darkness import darkness, paper_level
from inkwise.model.pixels import Array, Grey, Mask

_WIDEST_STROKE = 41


def skeleton_widths(ink: Mask) -> Array:
    """The stroke's width on its medial axis, the ridge of the distance to the contour; 0 elsewhere."""
    depth = cv2.distanceTransform(np.pad(ink, 1), cv2.DIST_L2, cv2.DIST_MASK_3)[1:-1, 1:-1]
    widths: Array = np.where(depth >= cv2.dilate(depth, np.ones((3, 3), np.uint8)), 2 * depth, 0)
    return widths


def width_quantile(widths: Array, share: float) -> float:
    on_skeleton = widths[widths > 0]
    return float(np.quantile(on_skeleton, share)) if on_skeleton.size else 0.0


def page_stroke_width(grey: Grey) -> float:
    """The width of the page's broader strokes, from a rough first threshold."""
    dark = cv2.blur(darkness(grey, paper_level(grey, _WIDEST_STROKE)), (3, 3))
    ink = cv2.threshold(dark, 0, 255, cv2.THRESH_OTSU)[1]
    return max(2.0, width_quantile(skeleton_widths(ink), 0.75))
