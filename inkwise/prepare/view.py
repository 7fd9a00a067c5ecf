"""A page turned so that its lines are level, as the finders of its geometry need it."""

from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np

from inkwise.analysis.page_layout import PageLayout
from inkwise.analysis.sheet import Sheet
from inkwise.geometry.affine import Turn
from inkwise.geometry.alignment import Alignment
from inkwise.geometry.transform import Transform
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.report import Sought
from inkwise.render.canvas import Canvas


@dataclass(frozen=True)
class PageView:
    canvas: Canvas
    shape: Alignment  # from the scan to the page as it came
    turn: int = 0  # clockwise, from the page as it came
    not_found: tuple[Sought, ...] = ()
    cut_out: Sheet | None = None  # what its crop holds of the sheet, in the scan's pixels
    sheet: Sheet | None = None  # the same in its own pixels, where the crop no longer follows it

    @cached_property
    def layout(self) -> PageLayout:
        return PageLayout(self.canvas.scan, self.sheet)

    def turned(self, clockwise: int) -> "PageView":
        pixels = Turn(self.canvas.frame, clockwise).pixels(self.canvas.scan.pixels)
        return replace(self, canvas=Canvas(pixels), turn=clockwise) if clockwise else self

    def reshaped(self, scan: Array, shape: Alignment) -> "PageView":
        """Made anew from the scan, so that no pixel is resampled twice."""
        whole, sheet = replace(shape, turn=(shape.turn + self.turn) % 360), None
        if self.cut_out and (shape.dewarp or shape.skew):  # these pull in what the crop had left out
            sheet = _moved(self.cut_out, whole.transform(Box.of(scan)))
        return replace(self, canvas=Canvas(scan, whole), shape=shape, sheet=sheet)

    def missing(self, sought: Sought) -> "PageView":
        return replace(self, not_found=(*self.not_found, sought))

    @property
    def unturned(self) -> Turn:
        """To the page as it lies in the scan."""
        return Turn(self.canvas.frame, -self.turn - self.shape.turn)


def _moved(sheet: Sheet, move: Transform) -> Sheet:
    """Its sides may bend."""
    sides = np.linspace(sheet.outline, np.roll(sheet.outline, -1, axis=0), 16, endpoint=False, axis=1)
    outline = cv2.approxPolyDP(move.points(sides.reshape(-1, 2)).astype(np.float32), 1.5, closed=True)[:, 0]
    return Sheet(outline.astype(float), tuple(map(move.box, sheet.slips)), ())
