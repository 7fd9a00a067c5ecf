"""A page with a good score and a black blotch is a bad page."""

import cv2
import numpy as np

from inkwise.model.pixels import Bitmap

_MOST_AREA = 4  # squares of the type's height


def has_blotch(bitmap: Bitmap, flattened: Bitmap, height: float) -> bool:
    """Whether `bitmap` is solid ink where a flattening recipe sees mostly paper: a stain or a shadow."""
    cell = max(2.0, height / 2)
    size = max(1, round(bitmap.shape[1] / cell)), max(1, round(bitmap.shape[0] / cell))
    own, other = (cv2.resize(image, size, interpolation=cv2.INTER_AREA) for image in (bitmap, flattened))
    return int(np.count_nonzero((own < 40) & (other > 160))) * cell**2 > _MOST_AREA * height**2
