"""A bound on the work of Tesseract's layout step, which can take minutes over a halftone screen."""

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import labelled
from inkwise.imaging.darkness import odd
from inkwise.model.pixels import Array, Grey

_HARMLESS_DOTS = 2000
_MOST_SHAPES = 200_000  # a broadsheet has a fifth as many
_CELL = 14  # sides of a dot
_DOTS_IN_A_CELL = 20
_ROUNDS = 3


def without_screens(image: Array) -> Array | None:
    """Blur halftone screens into tones. Return None if more shapes remain than a page of text can have."""
    for _ in range(_ROUNDS):
        screen, side, shapes = _screen(to_grey(image))
        if screen is None:
            return image if shapes <= _MOST_SHAPES else None
        melted = cv2.blur(cv2.blur(image, (odd(2 * side),) * 2), (odd(2 * side),) * 2)
        image = np.where(screen[..., None] if image.ndim == 3 else screen, melted, image)
    return None


def _screen(grey: Grey) -> tuple[Array | None, float, int]:
    """Return the mask of the halftone screens (or None), the side of a dot, and the count of all shapes."""
    ink = cv2.threshold(grey, 0, 255, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1]
    x, y, w, h, area = np.concatenate([labelled(mask)[2][1:] for mask in (ink, cv2.bitwise_not(ink))]).T
    is_dot = (area >= 0.55 * w * h) & (np.maximum(w, h) <= 1.6 * np.minimum(w, h) + 1)
    if is_dot.sum() < _HARMLESS_DOTS:
        return None, 0, len(x)
    side = max(2.0, float(np.median(np.maximum(w, h)[is_dot])))
    cell = round(_CELL * side)
    size = grey.shape[0] // cell + 1, grey.shape[1] // cell + 1
    dots, shapes = (
        np.bincount(y // cell * size[1] + x // cell, weights, size[0] * size[1]).reshape(size)
        for weights in (is_dot, None)
    )
    is_screen = (dots >= _DOTS_IN_A_CELL) & (dots >= 0.75 * shapes)
    if dots[is_screen].sum() < _HARMLESS_DOTS:
        return None, 0, len(x)
    return is_screen.repeat(cell, 0).repeat(cell, 1)[: grey.shape[0], : grey.shape[1]], side, len(x)
