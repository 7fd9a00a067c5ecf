"""How far a page's lines are from level."""

import math
from statistics import median

from inkwise.analysis.rast import find_lines
from inkwise.model.box import Box
from inkwise.render.detectors.survey import Survey

_LEAST_SKEW = 0.15  # degrees; less is not worth the blur of resampling


def find_skew(found: Survey, frame: Box) -> float:
    """The anticlockwise turn, in degrees, that levels them."""
    slopes = [line.slope for line in find_lines(found.letters, found.height, frame)]
    skew = round(math.degrees(math.atan(median(slopes or [0]))), 2)
    return skew if abs(skew) >= _LEAST_SKEW else 0
