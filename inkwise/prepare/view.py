"""A page turned upright, on which its skew, its bend and its content are measured."""

from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np

from inkwise.analysis.lines import surveyed
from inkwise.analysis.regions import Regions, find_regions
from inkwise.geometry.affine import Turn
from inkwise.geometry.alignment import Alignment
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.report import Sought
from inkwise.render.canvas import Canvas
from inkwise.render.detectors.survey import Survey


@dataclass(frozen=True)
class PageView:
    canvas: Canvas
    shape: Alignment  # from the scan to the page as it came
    turn: int = 0  # clockwise, from the page as it came
    not_found: tuple[Sought, ...] = ()
    cut_out: Array | None = None  # the outline of the sheet within the crop, in the scan's pixels
    sheet: Array | None = None  # the same in the view's pixels, once the page is dewarped or deskewed

    @cached_property
    def regions(self) -> Regions:
        return find_regions(self.canvas.scan.pixels, self.sheet)

    @cached_property
    def survey(self) -> Survey:
        return surveyed(self.canvas.scan.grey())

    def turned(self, clockwise: int) -> "PageView":
        pixels = Turn(self.canvas.frame, clockwise).pixels(self.canvas.scan.pixels)
        return replace(self, canvas=Canvas(pixels), turn=clockwise) if clockwise else self

    def reshaped(self, scan: Array, shape: Alignment) -> "PageView":
        """The view with another shape. It is made from the scan, so that no pixel is resampled twice."""
        whole = replace(shape, turn=(shape.turn + self.turn) % 360)
        sheet = bent_outline(self.cut_out, whole, Box.of(scan))
        return replace(self, canvas=Canvas(scan, whole), shape=shape, sheet=sheet)

    def missing(self, sought: Sought) -> "PageView":
        """Notes a step that was asked for and found nothing to do."""
        return replace(self, not_found=(*self.not_found, sought))

    @property
    def unturned(self) -> Turn:
        """The turn from this view back to the page as it lies in the scan."""
        return Turn(self.canvas.frame, -self.turn - self.shape.turn)


def bent_outline(cut_out: Array | None, shape: Alignment, scan: Box) -> Array | None:
    """The sheet's outline on the aligned page, if dewarping or deskewing has pulled some bed into view."""
    if cut_out is None or not (shape.dewarp or shape.skew):
        return None
    sides = np.linspace(cut_out, np.roll(cut_out, -1, axis=0), 16, endpoint=False, axis=1)
    points = shape.transform(scan).points(sides.reshape(-1, 2))
    return cv2.approxPolyDP(points.astype(np.float32), 1.5, closed=True)[:, 0].astype(float)
