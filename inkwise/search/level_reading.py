"""Tesseract finds no lines on a page that is more than a few degrees askew, so it reads a level copy."""

import math

import numpy as np

from inkwise.geometry.affine import Skew
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading
from inkwise.search.context import Context

_STEEP = 3  # degrees


def read_level(context: Context, pixels: Array) -> Reading:
    """`pixels` are the context's page, at any scale. The boxes fit them as they are."""
    slopes = [line.slope for line in context.layout.survey.lines if line.letters >= 15]
    degrees = round(math.degrees(math.atan(np.median(slopes or [0]))), 1)
    if abs(degrees) < _STEEP:
        return context.session.page(pixels)
    level = Skew(Box.of(pixels), degrees)
    return context.session.page(level.pixels(pixels)).mapped(
        lambda box: level.box_back(box).intersection(level.source)
    )
