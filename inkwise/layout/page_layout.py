"""What a page holds, from cheap signs and with no OCR: its body of text, dark panels and photographs."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from inkwise.imaging.colour import chroma
from inkwise.imaging.polygons import covered
from inkwise.imaging.scan import Scan
from inkwise.layout import smear_detector
from inkwise.layout.panels import find_panels
from inkwise.layout.pictures import find_pictures
from inkwise.layout.regions import Region, panel_region
from inkwise.layout.sheet import Sheet, find_sheet
from inkwise.layout.survey import Survey, survey
from inkwise.layout.text_line import TextLine
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask

_NEGATIVE = 0.85  # a panel over this share of the page is the page
_MOST_PANELS = 24
_TINTED = 70  # chroma
_TINTED_SHARE = 0.04  # of the lines' area


@dataclass
class PageLayout:
    """Each part is worked out when it is first asked for."""

    scan: Scan

    @cached_property
    def survey(self) -> Survey:
        grey = self.scan.grey()
        return survey(cv2.bitwise_not(grey) if self.is_negative else grey)

    @cached_property
    def sheet(self) -> Sheet | None:
        """None if no bed, desk or cloth shows."""
        return find_sheet(cv2.bitwise_not(self.scan.grey()) if self.is_negative else self.scan.pixels)

    def content_mask(self, scale: float = 1) -> Mask:
        """255 where content may lie: on the sheet, and on what is written beside it."""
        frame = self.scan.frame.scaled(scale)
        if self.sheet is None:
            return np.full((max(1, frame.h), max(1, frame.w)), 255, np.uint8)
        return covered(self.sheet.polygons, frame, scale)

    @cached_property
    def is_negative(self) -> bool:
        return any(box.area > _NEGATIVE * self.scan.frame.area for box in self._panel_boxes)

    @cached_property
    def pictures(self) -> list[Box]:
        if self.is_negative:
            return []
        found = find_pictures(self.scan.grey(), self.survey.lines)
        return [box for box in found if not _lies_in(box, self._panel_boxes)]

    @cached_property
    def panels(self) -> list[Region]:
        boxes = [] if self.is_negative else sorted(self._panel_boxes, key=lambda box: -box.area)
        return [panel_region(self.scan.grey(), box, self.survey) for box in boxes[:_MOST_PANELS]]

    @cached_property
    def body(self) -> Region | None:
        """The text outside the panels and the pictures."""
        grey, height = self.scan.grey(), self.survey.height
        lines = list(self.survey.lines)
        if self.survey.letter_count < 8:  # a textured ground, perhaps
            boxes = smear_detector.detect(grey)
            lines = [TextLine(box) for box in boxes] or lines
            height = 0.7 * float(np.median([box.h for box in boxes])) if boxes else height
        elsewhere = self.pictures + [panel.box for panel in self.panels]
        lines = [line for line in lines if line.box.area and not _lies_in(line.box, elsewhere)]
        lines = [line for line in lines if self.sheet is None or self.sheet.holds(line.box)]
        if not lines:
            return None
        positive = cv2.bitwise_not(grey) if self.is_negative else grey
        return Region.measure(positive, self.scan.frame, lines, height, invert=self.is_negative)

    def has_colour_under(self, region: Region) -> bool:
        if self.scan.pixels.ndim == 2:
            return False
        tinted = [self._tinted[line.box.scaled(0.25).slices] for line in region.lines]
        return sum(map(np.count_nonzero, tinted)) > _TINTED_SHARE * sum(part.size for part in tinted)

    @cached_property
    def _tinted(self) -> Array:
        return chroma(np.ascontiguousarray(self.scan.pixels[::4, ::4]))[0] > _TINTED

    @cached_property
    def _panel_boxes(self) -> list[Box]:
        return find_panels(self.scan.grey())


def _lies_in(box: Box, others: list[Box]) -> bool:
    return any(2 * box.intersection(other).area > box.area for other in others)
