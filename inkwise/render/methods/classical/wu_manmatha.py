"""Wu and Manmatha, "Document image clean-up and binarization", 1997."""

from collections.abc import Iterator
from itertools import pairwise
from typing import ClassVar, Literal

import cv2
import numpy as np

from inkwise.imaging.histogram import histogram, otsu_level, quantile
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap, Grey
from inkwise.render.detectors import cluster_detector, smear_detector
from inkwise.render.methods.method import Method

_CHIP_SIGMA = 0.038  # of the chip's height
_HISTOGRAM_SIGMA = 0.04  # of the chip's range of greys
_WIDEST_SIGMA = 1.6  # pixels
_CHIP_LENGTH = 5  # heights
_LEAST_TEXT, _MOST_TEXT = 0.1, 0.22  # of the chip
_MARGIN = 0.3  # of the chip's height, for the accents, stops and tails that a detector leaves out


class WuManmatha(Method, frozen=True):
    """Each text chip is smoothed and thresholded at the first valley of its smoothed histogram, or the last
    for light text, which comes out black. All that lies outside the chips is paper.

    A chip must have one ground, so a line is split into chips of a word or two.
    The paper gives no width for either Gaussian, and no rule for polarity. The widths were chosen by word F1
    on drawn textures. Text is taken to be the longer tail of the chip's greys. Thin strokes can leave no
    valley, and such a chip gets its Otsu threshold, or lower if that would ink more than text does.
    """

    name: ClassVar[str] = "wu-manmatha"
    detector: Literal["smear", "cluster"] = "smear"

    def apply(self, grey: Grey) -> Bitmap:
        lines = smear_detector.detect(grey) if self.detector == "smear" else cluster_detector.detect(grey)
        bitmap = np.full(grey.shape, 255, np.uint8)
        # Where two lines overlap, the longer is the surer and so comes last.
        cleaned = [chip for line in sorted(lines, key=lambda line: line.w) for chip in _cleaned(grey, line)]
        for _, around, pixels in cleaned:
            bitmap[around.slices] = pixels
        for chip, around, pixels in cleaned:
            bitmap[chip.slices] = pixels[chip.moved(-around.x, -around.y).slices]
        return bitmap


def _cleaned(grey: Grey, line: Box) -> Iterator[tuple[Box, Box, Bitmap]]:
    """The line's chips, each with the box that adds its margin and with that box's pixels."""
    margin = line.h, _MARGIN * line.h
    strip = line.grown(*margin).intersection(Box.of(grey))
    smooth: Grey = cv2.GaussianBlur(grey[strip.slices], (0, 0), min(_CHIP_SIGMA * line.h, _WIDEST_SIGMA))

    def pixels(box: Box) -> Grey:
        return smooth[box.moved(-strip.x, -strip.y).slices]

    if _is_light(pixels(line)):
        smooth = ~smooth
    edges = np.linspace(line.x, line.right, max(1, round(line.w / (_CHIP_LENGTH * line.h))) + 1)
    for left, right in pairwise(edges):
        chip = Box.between(left, line.y, right, line.bottom)
        around = chip.grown(*margin).intersection(strip)
        level = first_valley(histogram(pixels(chip)))
        yield chip, around, cv2.threshold(pixels(around), level, 255, cv2.THRESH_BINARY)[1]


def _is_light(line: Grey) -> bool:
    """Whether the text is light. It is the longer tail of the greys, once the background is subtracted."""
    detail = line - cv2.blur(line.astype(np.float32), (len(line), 2 * len(line)))
    return bool((detail**3).sum() > 0)


def first_valley(counts: Array) -> int:
    span = max(quantile(counts, 0.99) - quantile(counts, 0.01), 1)
    kernel = cv2.getGaussianKernel(101, _HISTOGRAM_SIGMA * span).ravel()
    slope = np.diff(np.convolve(counts, kernel, "same"))
    valleys = np.flatnonzero((slope[:-1] < 0) & (slope[1:] >= 0)) + 1
    # A dip among the darkest few pixels is noise, and one past the middle lies within the ground.
    valleys = valleys[(valleys >= quantile(counts, _LEAST_TEXT)) & (valleys < quantile(counts, 0.5))]
    return int(valleys[0]) if len(valleys) else min(otsu_level(counts), quantile(counts, _MOST_TEXT))
