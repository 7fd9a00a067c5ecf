"""The pictures on a cover, which has no paper to tell them from."""

import math
from collections.abc import Sequence

import cv2
import numpy as np

from inkwise.analysis.pictures import SMALLEST_SIDE, WORKING_SIDE, solid_areas
from inkwise.imaging.colour import to_grey
from inkwise.imaging.darkness import square
from inkwise.imaging.histogram import histogram, quantile
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array


def pictures_on_colour(pixels: Array, titles: Sequence[Box]) -> list[Box]:
    """What is thick, full of tones, and of none of the grounds' colours."""
    colours = reduced(pixels, WORKING_SIDE)
    small, frame = to_grey(colours), Box.of(pixels)
    factor, side = math.sqrt(frame.area / small.size), SMALLEST_SIDE * math.sqrt(small.size)
    planes = np.atleast_3d(cv2.medianBlur(colours, 3)).astype(np.int16)
    other = np.ones(small.shape, bool)
    for title in titles:
        inside = title.scaled(1 / factor).slices
        if small[inside].size:
            ground = np.median(planes[inside][small[inside] <= np.median(small[inside])], axis=0)
            other &= abs(planes - ground).max(axis=2) > 24
            other[inside] = False
    pictures = []
    for box in solid_areas(
        cv2.morphologyEx(other.view(np.uint8), cv2.MORPH_CLOSE, square(5)), 1.5 * side, 0.4
    ):
        tones = histogram(cv2.medianBlur(small[box.slices], 7), other[box.slices].view(np.uint8))
        # A plain shape with text on it, or the paper around a banner, is mostly of one tone.
        if quantile(tones, 0.85) - quantile(tones, 0.15) > 40:
            pictures.append(box.grown(2, 2).scaled(factor).intersection(frame))
    return pictures
