"""What a page holds, from cheap signs and with no OCR: its body of text, dark panels and photographs."""

from dataclasses import dataclass
from functools import cached_property

import cv2

from inkwise.analysis.blank import is_blank
from inkwise.analysis.cover_pictures import pictures_on_colour
from inkwise.analysis.negatives import find_negative
from inkwise.analysis.pictures import find_pictures
from inkwise.analysis.sheet import Sheet, find_sheet, kept_mask
from inkwise.analysis.titles import find_titles, has_dark_text
from inkwise.analysis.verso import only_shows_through
from inkwise.analysis.writing import written_marks
from inkwise.imaging.reduce import reduced
from inkwise.imaging.scan import Scan
from inkwise.model.box import Box
from inkwise.model.pixels import Mask
from inkwise.render.detectors.panels import find_panels
from inkwise.render.detectors.survey import Survey, survey

_NEGATIVE = 0.85  # a panel over this share of the page is the page
_MOST_PANELS = 24
_SIDE_FOR_MARKS = 900


@dataclass
class PageLayout:
    """Each part is worked out when it is first asked for."""

    scan: Scan
    known_sheet: Sheet | None = None

    @cached_property
    def survey(self) -> Survey:
        """With light type measured as if it were dark."""
        grey = self.scan.grey()
        if self.is_negative:
            return survey(cv2.bitwise_not(grey))
        positive = grey.copy() if self._panel_boxes else grey
        for box in self._panel_boxes:
            positive[box.slices] = 255 - grey[box.slices]
        return survey(positive)

    @cached_property
    def sheet(self) -> Sheet | None:
        """None if no bed, desk or cloth shows."""
        if self.known_sheet and not self.is_negative:
            return self.known_sheet
        return find_sheet(cv2.bitwise_not(self.scan.grey()) if self.is_negative else self.scan.pixels)

    def content_mask(self, scale: float = 1) -> Mask:
        """255 where content may lie: on the sheet, and on what is written beside it."""
        return kept_mask(self.sheet, self.scan.frame, scale)

    @cached_property
    def is_negative(self) -> bool:
        """All that the page holds is light on one dark ground, which may have a bare margin."""
        ground, frame = self._dark_ground, self.scan.frame
        if ground is None:
            return not self._cover_pictures and any(
                box.area > _NEGATIVE * frame.area for box in self._dark_grounds
            )
        small = reduced(self.scan.grey(), _SIDE_FOR_MARKS)
        around = ground.scaled(len(small) / frame.h).grown(4, 4)
        beside = [mark for mark in written_marks(small).tolist() if not _lies_in(Box(*mark[:4]), [around])]
        return ground.area > _NEGATIVE * frame.area or not beside

    @cached_property
    def is_blank(self) -> bool:
        return is_blank(self.scan.grey()) or only_shows_through(self.scan.pixels, self.content_mask())

    @cached_property
    def titles(self) -> list[Box]:
        """The rows of light letters on a cover."""
        return [] if self.is_negative else [b for b in self._light_rows if not _lies_in(b, self._panel_boxes)]

    @cached_property
    def pictures(self) -> list[Box]:
        if self.is_negative:
            return []
        found = find_pictures(self.scan.pixels, self.survey.lines, self.content_mask(0.25))
        if self._cover_pictures:
            return self._cover_pictures + [box for box in found if not _meets(box, self._light_rows)]
        return [box for box in found if not _lies_in(box, self._panel_boxes)]

    @cached_property
    def panels(self) -> list[Box]:
        return [] if self.is_negative else sorted(self._panel_boxes, key=lambda box: -box.area)[:_MOST_PANELS]

    @cached_property
    def _dark_ground(self) -> Box | None:
        return find_negative(self.scan.grey())

    @cached_property
    def _dark_grounds(self) -> list[Box]:
        found, whole = find_panels(self.scan.grey()), self._dark_ground
        return [whole, *(box for box in found if not _lies_in(box, [whole]))] if whole else found

    @cached_property
    def _panel_boxes(self) -> list[Box]:
        """A grey bed with a ruler on it passes for a panel, as does a cover with a portrait or dark text."""
        boxes = [box for box in self._dark_grounds if not _meets(box, self._cover_pictures)]
        boxes = [
            box
            for box in boxes
            if not (_meets(box, self._light_rows) and has_dark_text(self.scan.grey()[box.slices]))
        ]
        if self.sheet is None or self._dark_ground:
            return boxes
        sheet = Box.between(*self.sheet.outline.min(axis=0), *self.sheet.outline.max(axis=0))
        return [box for box in boxes if _lies_in(box, [sheet])]

    @cached_property
    def _light_rows(self) -> list[Box]:
        return [] if self._dark_ground else find_titles(self.scan.grey())

    @cached_property
    def _cover_pictures(self) -> list[Box]:
        return pictures_on_colour(self.scan.pixels, self._light_rows) if self._light_rows else []


def _lies_in(box: Box, others: list[Box]) -> bool:
    return any(2 * box.intersection(other).area > box.area for other in others)


def _meets(box: Box, others: list[Box]) -> bool:
    return any(2 * box.intersection(other).area > min(box.area, other.area) for other in others)
