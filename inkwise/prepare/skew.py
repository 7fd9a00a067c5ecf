"""How far a page's lines are from level."""

import math
from statistics import median

from inkwise.analysis.page_layout import PageLayout
from inkwise.analysis.rast import find_lines

_LEAST_SKEW = 0.15  # degrees; less is not worth the blur of resampling


def find_skew(layout: PageLayout) -> float:
    """The anticlockwise turn, in degrees, that levels them."""
    found = layout.survey
    slopes = [line.slope for line in find_lines(found.letters, found.height, layout.scan.frame)]
    skew = round(math.degrees(math.atan(median(slopes or [0]))), 2)
    return skew if abs(skew) >= _LEAST_SKEW else 0
