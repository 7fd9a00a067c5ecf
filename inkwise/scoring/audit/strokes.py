"""Every stroke that can be seen on a scan, however pale, found with no regard to any bitmap."""

import cv2
import numpy as np

from inkwise.imaging.darkness import darkness, paper_level, square
from inkwise.imaging.histogram import histogram, quantile
from inkwise.model.pixels import Array, Grey, Mask

# In type heights.
PAPER_WINDOW = 1.2
PEAK_WINDOW = 0.3
_SMOOTHING = 0.03

_FAINTEST = 10  # of 255; the outline of anything that a reader would notice is darker
_OVER_GRAIN = 2.5  # deviations
_USUAL_DEPTH, _USUAL_SHARPNESS = 150, 0.25
_CROSS = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))


class Strokes:
    """Planes of the scan's size. Darkness runs from 0, the paper's, to 255."""

    def __init__(self, grey: Grey, dye: Grey, height: float, where: Mask) -> None:
        """`grey` shows every ink dark. `dye` is how much of a pixel's colour no stain could have.

        The grain is measured in `where` alone: a desk's would hide the sheet's pale strokes.
        """
        self.grey, self.dye, self.height = grey, dye, height
        self.paper = paper_level(grey, PAPER_WINDOW * height)
        self.dark = cv2.GaussianBlur(darkness(grey, self.paper), (0, 0), max(0.6, _SMOOTHING * height))
        self.peak = cv2.dilate(self.dark, square(PEAK_WINDOW * height))
        counts = histogram(self.dark, where)
        self.ground = quantile(counts, 0.4)
        grain = max(1.0, (quantile(counts, 0.55) - quantile(counts, 0.15)) / 1.1)
        floor = self.ground + max(_FAINTEST, _OVER_GRAIN * grain)
        # Each stroke is outlined at half its own depth, so a pale one is as wide as a black one.
        half = np.maximum((np.arange(256) + self.ground) / 2, floor).clip(0, 255).astype(np.uint8)
        self.mask: Mask = cv2.compare(self.dark, cv2.LUT(self.peak, half), cv2.CMP_GT)
        self.rim = outline(self.mask)
        across, down = (cv2.Sobel(self.dark, cv2.CV_32F, *axis, scale=1 / 8) for axis in ((1, 0), (0, 1)))
        self.slope: Array = cv2.magnitude(across, down)

    def depth_and_sharpness(self, outlines: Mask) -> tuple[float, float]:
        """Of the strokes with these outlines; with none, of ordinary ink."""
        if cv2.countNonZero(outlines) < 10 * self.height:
            return _USUAL_DEPTH, _USUAL_SHARPNESS
        depth = max(1.0, cv2.mean(self.peak, outlines)[0] - self.ground)
        return depth, max(0.01, cv2.mean(self.slope, outlines)[0] / depth)

    def cut_of(self, ink: Mask) -> float:
        """The share of their depth at which a bitmap outlines its strokes."""
        edge = cv2.morphologyEx(ink, cv2.MORPH_GRADIENT, _CROSS)
        peak = cv2.mean(self.peak, edge)[0]
        return float(np.clip(cv2.mean(self.dark, edge)[0] / peak, 0.3, 0.6)) if peak else 0.45


def outline(mask: Mask) -> Mask:
    return cv2.subtract(mask, cv2.erode(mask, _CROSS))
