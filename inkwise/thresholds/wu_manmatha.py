"""Wu and Manmatha, "Document image clean-up and binarization", 1997."""

from typing import ClassVar, Literal

import cv2
import numpy as np

from inkwise.geometry import Array, Bitmap, Box, Grey
from inkwise.histogram import histogram, otsu_level, quantile
from inkwise.layout import cluster_detector, smear_detector
from inkwise.thresholds.method import Method

_CHIP_SIGMA = 0.045  # of the chip's height
_HISTOGRAM_SIGMA = 0.04  # of the chip's range of greys
_LEAST_TEXT, _MOST_TEXT = 0.1, 0.22  # of the chip
_MARGIN = 0.3  # of the chip's height, for the accents, stops and tails that a detector leaves out


class WuManmatha(Method, frozen=True):
    """Each text chip is smoothed and cut at the first valley of its smoothed histogram; the last for light
    text, which comes out black. All that lies outside the chips is paper.

    The paper gives no width for either Gaussian, and no rule for polarity. The widths were chosen by word F1
    on drawn textures. Text is taken to be the longer tail of the chip's greys. Thin strokes can leave no
    valley, and such a chip is cut at its Otsu threshold, or lower if that would ink more than text does.
    """

    name: ClassVar[str] = "wu-manmatha"
    detector: Literal["smear", "cluster"] = "smear"

    def apply(self, grey: Grey) -> Bitmap:
        chips = smear_detector.detect(grey) if self.detector == "smear" else cluster_detector.detect(grey)
        bitmap = np.full(grey.shape, 255, np.uint8)
        # Where chips overlap, the longer one has the surer histogram and so comes last.
        cleaned = [(chip, *_cleaned(grey, chip)) for chip in sorted(chips, key=lambda chip: chip.w)]
        for _, around, pixels in cleaned:
            bitmap[around.slices] = pixels
        for chip, around, pixels in cleaned:
            bitmap[chip.slices] = pixels[chip.moved(-around.x, -around.y).slices]
        return bitmap


def _cleaned(grey: Grey, chip: Box) -> tuple[Box, Bitmap]:
    """The chip with its margin, and that box's pixels."""
    around = chip.grown(2 * _MARGIN * chip.h, _MARGIN * chip.h).intersection(Box.of(grey))
    smooth = cv2.GaussianBlur(grey[around.slices], (0, 0), min(_CHIP_SIGMA * chip.h, 2.0))
    counts = histogram(smooth[chip.moved(-around.x, -around.y).slices])
    if quantile(counts, 0.02) + quantile(counts, 0.98) > 2 * quantile(counts, 0.5):
        smooth, counts = ~smooth, counts[::-1]
    return around, cv2.threshold(smooth, first_valley(counts), 255, cv2.THRESH_BINARY)[1]


def first_valley(counts: Array) -> int:
    span = max(quantile(counts, 0.99) - quantile(counts, 0.01), 1)
    kernel = cv2.getGaussianKernel(101, _HISTOGRAM_SIGMA * span).ravel()
    slope = np.diff(np.convolve(counts, kernel, "same"))
    valleys = np.flatnonzero((slope[:-1] < 0) & (slope[1:] >= 0)) + 1
    # A dip among the darkest few pixels is noise, and one past the middle lies within the ground.
    valleys = valleys[(valleys >= quantile(counts, _LEAST_TEXT)) & (valleys < quantile(counts, 0.5))]
    return int(valleys[0]) if len(valleys) else min(otsu_level(counts), quantile(counts, _MOST_TEXT))
