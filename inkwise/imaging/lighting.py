"""The fall of light over a page, too broad to be any of its content."""

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.imaging.darkness import square
from inkwise.model.pixels import Array, Mask

_STEP = 8  # pixels between samples
_PAPER = 0.94  # of the fitted level; what is darker is left out of the next fit


def evenly_lit(small: Array, on_sheet: Mask) -> Array:
    """Even out the light by dividing the page by a quadratic surface that is fitted to its paper."""
    ground = cv2.morphologyEx(to_grey(small), cv2.MORPH_CLOSE, square(5))[::_STEP, ::_STEP]
    y, x = np.indices(ground.shape) / max(ground.shape)
    terms = np.stack((np.ones_like(x), x, y, x * x, x * y, y * y), axis=-1)
    is_paper = within = on_sheet[::_STEP, ::_STEP] > 0
    for _ in range(6):
        level = terms @ np.linalg.lstsq(terms[is_paper], ground[is_paper].astype(float), rcond=None)[0]
        is_paper = within & (ground >= _PAPER * level)
    if 4 * np.count_nonzero(is_paper & (ground < level / _PAPER)) <= np.count_nonzero(within):
        return small  # it has too little paper to go by
    gain = cv2.resize((level[is_paper].max() / level.clip(20)).clip(1, 3), small.shape[1::-1])
    lit: Array = (small * (gain[..., None] if small.ndim == 3 else gain)).clip(0, 255).astype(np.uint8)
    return lit
