"""Negatives and blueprints: one dark ground, however light lines divide it."""

import math

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.imaging.histogram import histogram, otsu_level, quantile
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Grey

_WORKING_SIDE = 700
_WIDEST_LINE = 0.02  # of the page's mean side
_SMALLEST = 0.3  # of the page
_LEAST_CONTRAST = 30
_LEAST_WRITTEN = 0.003  # of the ground


def find_negative(grey: Grey) -> Box | None:
    """A large, even, dark ground on which the lines and the letters are light."""
    small = reduced(grey, _WORKING_SIDE)
    level, line = otsu_level(histogram(small)), square(_WIDEST_LINE * math.sqrt(small.size))
    dark = cv2.compare(small, np.full_like(small, level), cv2.CMP_LE)
    if min(small.shape) < 32 or cv2.countNonZero(dark) < 0.7 * _SMALLEST * small.size:
        return None
    grounds = Components(
        cv2.morphologyEx(cv2.morphologyEx(dark, cv2.MORPH_CLOSE, line), cv2.MORPH_OPEN, line)
    )
    label = int(np.argmax(grounds.area))
    box = grounds.box(label)
    if grounds.area[label] < max(_SMALLEST * small.size, 0.85 * box.area):
        return None
    inside = small[box.slices]
    ground = cv2.medianBlur(inside, 2 * len(line) + 1)
    light, darker = (
        np.mean(cv2.subtract(*pair) > _LEAST_CONTRAST) for pair in ((inside, ground), (ground, inside))
    )
    tones = histogram(ground)
    is_even = quantile(tones, 0.9) - quantile(tones, 0.1) < 2 * _LEAST_CONTRAST
    # A photograph has soft slopes between its details, where a negative has bare ground.
    is_bare = np.mean(cv2.absdiff(cv2.blur(inside, (3, 3)), ground) < 8) > 0.5
    if not (is_even and is_bare and light > max(_LEAST_WRITTEN, 8 * darker) and quantile(tones, 0.5) < 150):
        return None
    across, down = np.divide(grey.shape, small.shape)[::-1]
    return Box.between(box.x * across, box.y * down, box.right * across, box.bottom * down)
