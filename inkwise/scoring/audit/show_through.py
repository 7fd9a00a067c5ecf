"""Show-through that a bitmap has kept, as it may in a margin, where no print lies near to compare it with."""

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.model.box import Box
from inkwise.model.pixels import Mask
from inkwise.scoring.audit.findings import Finding
from inkwise.scoring.audit.strokes import Strokes

_CROWD = 40  # letters; fewer may be stains, or a faded word
_SOFT, _PALE = 0.8, 0.5  # of the ink's sharpness and depth
_LEEWAY = 1.15
# In type heights, and their squares.
_LETTER, _CLEAR, _WIDEST = 0.07, 0.5, 3


def kept_show_through(strokes: Strokes, ink: Mask, where: Mask) -> list[Finding]:
    """It is as pale and as soft as a crowd that the bitmap has left out, and lies clear of all other ink."""
    height, shapes = strokes.height, Components(strokes.mask & where)
    depth, sharpness = strokes.depth_and_sharpness(strokes.rim & ink)
    peaks = np.maximum(shapes.mean(strokes.peak, strokes.rim) - strokes.ground, 1)
    slopes, kept = shapes.mean(strokes.slope, strokes.rim) / peaks, shapes.overlap(ink) > 0
    is_grey = shapes.mean(strokes.dye, strokes.rim) < 0.1 * peaks + 2
    is_faint = is_grey & (peaks < _PALE * depth) & (slopes < _SOFT * sharpness)
    crowd = is_faint & ~kept & (shapes.area >= _LETTER * height**2)
    if crowd.sum() < max(_CROWD, (is_faint & kept).sum()):
        return []
    darkest, sharpest = (_LEEWAY * float(np.percentile(values[crowd], 90)) for values in (peaks, slopes))
    is_alike = is_faint & (peaks <= darkest) & (slopes <= sharpest)
    near_ink = cv2.dilate(shapes.mask(kept & ~is_alike), square(2 * _CLEAR * height))
    is_alike &= kept & (shapes.overlap(near_ink) == 0) & (np.minimum(shapes.w, shapes.h) < _WIDEST * height)
    level = 1.5 * (darkest + strokes.ground) / 255
    return [
        Finding("invented", box.grown(2, 2).intersection(Box.of(ink)), level)
        for box in shapes.boxes(is_alike)
    ]
