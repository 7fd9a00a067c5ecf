"""How wide the strokes of a mask are."""

import cv2
import numpy as np

from inkwise.geometry import Array, Mask


def skeleton_widths(ink: Mask) -> Array:
    """The stroke's width on its medial axis, which is the ridge of the distance to the contour; 0 elsewhere."""
    depth = cv2.distanceTransform(np.pad(ink, 1), cv2.DIST_L2, cv2.DIST_MASK_3)[1:-1, 1:-1]
    widths: Array = np.where(depth >= cv2.dilate(depth, np.ones((3, 3), np.uint8)), 2 * depth, 0)
    return widths


def width_quantile(widths: Array, share: float) -> float:
    on_skeleton = widths[widths > 0]
    return float(np.quantile(on_skeleton, share)) if on_skeleton.size else 0.0
