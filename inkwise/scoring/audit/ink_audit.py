"""One scan, looked at once, and compared with any number of bitmaps."""

from collections.abc import Sequence

import cv2
import numpy as np

from inkwise.geometry.affine import Scale
from inkwise.imaging.colour import dye, to_grey
from inkwise.imaging.darkness import square
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap, Mask
from inkwise.scoring.audit.findings import Finding
from inkwise.scoring.audit.invented import invented_ink
from inkwise.scoring.audit.lost_strokes import lost_strokes
from inkwise.scoring.audit.missing import Missing
from inkwise.scoring.audit.show_through import kept_show_through
from inkwise.scoring.audit.strokes import Strokes
from inkwise.scoring.audit.wide import wide_ink

_WORKING_HEIGHT = 28  # pixels; a page with larger type is looked at reduced


class InkAudit:
    """Boxes go in and come out in the scan's pixels."""

    def __init__(
        self, pixels: Array, height: float, where: Mask, lines: Sequence[Box], inverted: Sequence[Box] = ()
    ) -> None:
        """Only `where` is audited. `lines` hold text, and in the `inverted` boxes the ink is light."""
        self._working = Scale(Box.of(pixels), min(1, _WORKING_HEIGHT / height))
        small = self._working.pixels(pixels)
        grey, dyed = to_grey(small, "min").copy(), dye(small)
        for box in map(self._working.box, inverted):
            grey[box.slices], dyed[box.slices] = 255 - to_grey(small)[box.slices], 0
        self._where = cv2.resize(where, grey.shape[::-1], interpolation=cv2.INTER_NEAREST)
        for x, y, w, h in (self._working.box(box) for box in inverted if box != Box.of(pixels)):
            cv2.rectangle(self._where, (x, y), (x + w, y + h), 0, 5)  # a panel's edge is no stroke
        self._strokes = Strokes(grey, dyed, height * self._working.factor, self._where)
        text = np.zeros_like(grey)
        for box in map(self._working.box, lines):
            text[box.slices] = 255
        self._wide = wide_ink(self._strokes, self._where, text)

    def ink(self, bitmap: Bitmap) -> Mask:
        """A bitmap at any scale, as the other methods take it."""
        small = cv2.resize(bitmap, self._where.shape[::-1], interpolation=cv2.INTER_AREA)
        return cv2.threshold(small, 160, 255, cv2.THRESH_BINARY_INV)[1]

    def areas(self, ink: Mask) -> list[Finding]:
        """What is wrong with whole areas: they are blotted, speckled, hollow or evened out."""
        lost = [wide.finding for wide in self._wide if wide.is_lost(ink, self._strokes.height)]
        behind = kept_show_through(self._strokes, ink, self._where)
        return self._on_the_scan([*invented_ink(self._strokes, ink, self._where), *lost, *behind])

    def strokes(self, ink: Mask, seen: Sequence[Box] = ()) -> list[Finding]:
        """A word that OCR has `seen` on the scan, where the bitmap is blank, is lost however it looks."""
        found = self._on_the_scan(
            lost_strokes(Missing(self._strokes, ink, self._where), self._strokes.height)
        )
        blank = [
            box
            for box in seen
            if self._lacking(ink, box).sum() > 3 * np.count_nonzero(ink[self._slices(box)])
        ]
        return found + [self.finding_in(ink, box) for box in blank if self._where[self._slices(box)].all()]

    def finding_in(self, ink: Mask, box: Box) -> Finding:
        for wide in self._on_the_scan([wide.finding for wide in self._wide]):
            if 2 * wide.box.intersection(box).area > max(box.area, wide.box.area):
                return wide
        peaks = self._strokes.peak[self._slices(box)][self._lacking(ink, box)]
        return Finding("stroke", box, float(np.percentile(peaks, 60)) / 255 if peaks.size else 0)

    def still_lost(
        self, findings: Sequence[Finding], before: Mask, after: Mask, smallest: float = 0.06
    ) -> list[Finding]:
        """Those that `after` lacks nearly as `before` did, by more than `smallest` squares of type."""
        least = smallest * self._strokes.height**2
        return [
            one
            for one in findings
            if self._lacking(after, one.box).sum() >= max(least, 0.75 * self._lacking(before, one.box).sum())
        ]

    def cover(self, ink: Mask, box: Box, shape: tuple[int, ...]) -> Mask:
        """All that `ink` accounts for in a box, at the size of an array of that shape."""
        covered = cv2.dilate(ink[self._slices(box)], square(0.2 * self._strokes.height))
        return cv2.resize(covered, shape[::-1], interpolation=cv2.INTER_NEAREST)

    def cut(self, ink: Mask) -> float:
        return self._strokes.cut_of(ink)

    def _lacking(self, ink: Mask, box: Box) -> Array:
        within = self._slices(box)
        if not ink[within].size:
            return np.zeros(ink[within].shape, bool)
        return (
            cv2.subtract(
                self._strokes.mask[within], cv2.dilate(ink[within], square(0.15 * self._strokes.height))
            )
            > 0
        )

    def _slices(self, box: Box) -> tuple[slice, slice]:
        return self._working.box(box).intersection(self._working.frame).slices

    def _on_the_scan(self, findings: list[Finding]) -> list[Finding]:
        frame = self._working.source
        return [
            one._replace(box=self._working.box_back(one.box.grown(1, 1)).intersection(frame))
            for one in findings
        ]
