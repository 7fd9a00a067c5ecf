"""Ink that a bitmap has and the scan doesn't show: blots in deep shade, and the speckle of a dim ground."""

from collections.abc import Iterator

import cv2

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import over, square
from inkwise.imaging.histogram import histogram, quantile
from inkwise.model.box import Box
from inkwise.model.pixels import Mask
from inkwise.scoring.audit.findings import Finding
from inkwise.scoring.audit.strokes import Strokes, outline

_UNSEEN_STEP = 16  # grey levels, within two pixels
_SPECKLED = 0.04  # the share of the ground that is the outline of unseen ink
# In type heights.
_WINDOW = 2
_SMALLEST = 2.5


def invented_ink(strokes: Strokes, ink: Mask, where: Mask) -> Iterator[Finding]:
    """True ink is outlined where the scan has an edge."""
    height, edges = strokes.height, outline(ink)
    calm = cv2.blur(strokes.grey, (3, 3))
    flat = ~over(cv2.morphologyEx(calm, cv2.MORPH_GRADIENT, square(5)), _UNSEEN_STEP - 1)
    unseen: Mask = edges & flat & where
    if cv2.countNonZero(unseen) < _SMALLEST * height:
        return
    shapes = Components(ink)
    unfounded = shapes.overlap(unseen) > 0.5 * shapes.overlap(edges)
    is_blot = (shapes.overlap(unseen) > 0.3 * shapes.overlap(edges)) & (
        shapes.area > (_SMALLEST * height) ** 2 / 2
    )
    speckle = over(
        cv2.blur(cv2.bitwise_and(shapes.mask(unfounded), edges), square(_WINDOW * height).shape),
        255 * _SPECKLED,
    )
    areas = Components(cv2.dilate(cv2.bitwise_or(shapes.mask(is_blot), speckle), square(height)))
    for box in areas.boxes(areas.area > (_SMALLEST * height) ** 2):
        dim = max(40, quantile(histogram(strokes.paper[box.slices]), 0.1))
        yield Finding("invented", box.intersection(Box.of(ink)), _UNSEEN_STEP / dim)
