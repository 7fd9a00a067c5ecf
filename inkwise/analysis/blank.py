"""Decides whether a page is blank."""

import math

import cv2
import numpy as np

from inkwise.analysis.regions import find_regions
from inkwise.analysis.verso import only_shows_through
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import darkness, paper_level
from inkwise.imaging.histogram import histogram, quantile
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey

_FAINTEST_MARK = 20  # of 255


def is_unmarked(pixels: Array) -> bool:
    """The strict test for dropping a page: no mark in any colour channel, or only show-through."""
    channels = cv2.split(pixels)
    if all(is_blank(np.asarray(each, np.uint8), rim=0.005, faintest=12) for each in channels):
        return True
    return only_shows_through(pixels, find_regions(pixels).on_the_sheet())


def is_blank(grey: Grey, rim: float = 0.02, faintest: int = _FAINTEST_MARK) -> bool:
    """Whether nothing is darker than the paper and larger than dust. `rim` is the ignored edge's share."""
    side = math.sqrt(grey.size)
    if min(grey.shape) < 16:
        return int(grey.max()) - int(grey.min()) < faintest
    sheet = grey[Box.of(grey).grown(-rim * grey.shape[1], -rim * grey.shape[0]).slices]
    sheet = cv2.GaussianBlur(sheet, (0, 0), max(0.8, side / 3000))
    paper = paper_level(sheet, max(15, side / 60))
    dark = darkness(sheet, paper)
    counts = histogram(dark)
    grain = quantile(counts, 0.5) + 3 * (quantile(counts, 0.84) - quantile(counts, 0.5))
    marked = (dark > np.clip(grain, faintest, 40)) | (paper < 0.55 * quantile(histogram(paper), 0.9))
    shapes = Components(marked.view(np.uint8))
    height, width = sheet.shape
    at_edge = (np.minimum(shapes.x, shapes.y) == 0) | (shapes.x + shapes.w == width)
    at_edge |= shapes.y + shapes.h == height
    middle = np.zeros(sheet.shape, np.uint8)
    middle[Box.of(sheet).grown(-0.12 * width, -0.12 * height).slices] = 1
    is_bed = at_edge & ((shapes.w > width / 3) | (shapes.h > height / 3)) & (shapes.overlap(middle) == 0)
    return not ((np.maximum(shapes.w, shapes.h) >= max(6, min(side / 220, 18))) & ~is_bed).any()
