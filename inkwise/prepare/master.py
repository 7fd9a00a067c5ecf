"""Finds the pages in a master, which is an uncropped scan or photograph, and the crop of each."""

from functools import cached_property

import cv2
import numpy as np

from inkwise.analysis.pale_bed import find_sheet_by_its_edges
from inkwise.analysis.regions import find_regions
from inkwise.analysis.sheet import Sheet
from inkwise.geometry.perspective import Crop
from inkwise.imaging.colour import to_grey
from inkwise.imaging.polygons import as_polygon, corners
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.prepare.gutter import find_facing_strip, find_gutter
from inkwise.prepare.quad import (
    area_of,
    clipped,
    crop_around,
    hull_of,
    kept_outline,
    quad_of,
    sheets_of,
)
from inkwise.render.detectors.survey import survey

_WORKING_SIDE = 1100
_SMALLEST = 32  # pixels; nothing is looked for in a scan with a shorter side
_UPRIGHT = 0.01  # the greatest slant of a gutter that is cut without resampling
_TIGHTER = 0.88
_ONE_SHEET = 0.92  # the share of its convex hull that a single sheet fills
_NO_LINES = np.zeros((0, 2, 2))


class Master:
    """An uncropped scan. Its sheet and its gutter are found when they are first needed."""

    def __init__(self, pixels: Array) -> None:
        self._frame, self._pixels = Box.of(pixels), pixels

    def gutter(self, surely: bool = True) -> Array | None:
        """The gutter's upper and lower end. Unless `surely` is set, the likeliest line is taken."""
        frame = self._frame
        if min(frame.w, frame.h) < _SMALLEST:
            return None if surely or frame.w < 2 else np.array([(frame.w // 2, 0), (frame.w // 2, frame.h)])
        return find_gutter(self._grey, self._whole, self._shrink, bool(self.sheet), surely)

    def page(self) -> Crop | None:
        """The crop of a single page. None if the paper fills the scan."""
        if min(self._frame.w, self._frame.h) < _SMALLEST:
            return None
        outline, edges = self._outline, self._edges
        for on_left, runs_off in (
            (True, outline[:, 0].min() <= 0),
            (False, outline[:, 0].max() >= self._frame.w),
        ):
            fold = find_facing_strip(self._grey, self._whole, self._shrink, on_left) if runs_off else None
            if fold is not None:
                outline, edges = (
                    hull_of(clipped(one, fold, keep_left=not on_left)) for one in (outline, edges)
                )
        crop = crop_around(outline, self._frame, self._lines, self._if_one_sheet(edges))
        return None if crop == Crop.to(self._frame) else crop

    def halves(self, gutter: Array, to_the_sheet: bool) -> list[Crop]:
        """The crops of the left and right page. Together they hold all of the scan, or of the sheet."""
        half = self._cut_beside if to_the_sheet and self.sheet else self._beside
        return [half(gutter, True), half(gutter, False)]

    def paper_in(self, crop: Crop) -> Array:
        """The outline of the part of the sheet that lies in the crop."""
        quad = np.array(crop.corners, np.float32)
        area, shared = cv2.intersectConvexConvex(self._outline.astype(np.float32), quad)
        return np.asarray(shared[:, 0] if area else quad, float)

    def writing_runs_down(self) -> bool:
        """Whether the lines are vertical, as in Japanese or on a sheet that lies sideways."""
        return 2 * survey(np.ascontiguousarray(self._grey.T)).letter_count > survey(self._grey).letter_count

    @cached_property
    def sheet(self) -> Sheet | None:
        """By the map. If that sheet runs off the scan, it may include a bed that looks like paper."""
        mapped, size = find_regions(self._pixels).paper, (self._frame.w, self._frame.h)
        if mapped and ((mapped.pieces[0] > 0) & (mapped.pieces[0] < size)).all():
            return mapped
        by_edges = find_sheet_by_its_edges(self._pixels)
        loose, tight = (area_of(kept_outline(one, self._frame)) for one in (mapped, by_edges))
        return by_edges if tight < _TIGHTER * loose else mapped

    def _if_one_sheet(self, edges: Array) -> Array | None:
        """Several slips share no perspective, so they give no edges to correct it by."""
        paper = sum(map(area_of, sheets_of(self.sheet))) if self.sheet else area_of(self._edges)
        return edges if paper > _ONE_SHEET * area_of(self._edges) else None

    def _cut_beside(self, gutter: Array, keep_left: bool) -> Crop:
        """The crop of the sheet on one side of the gutter."""
        outline, edges = (clipped(one, gutter, keep_left) for one in (self._outline, self._edges))
        lines = self._lines[(self._lines[..., 0].mean(axis=1) < gutter[:, 0].mean()) == keep_left]
        across, down = gutter[1] - gutter[0]
        # An upright box beside a slanted gutter would take in some of the other page's text.
        return crop_around(
            outline, self._frame, lines if abs(across) < 0.03 * down else _NO_LINES, self._if_one_sheet(edges)
        )

    def _beside(self, gutter: Array, keep_left: bool) -> Crop:
        """The crop of the whole scan on one side of the gutter."""
        half = clipped(corners(self._frame), gutter, keep_left)
        across, down = (gutter[1] - gutter[0]) / np.linalg.norm(gutter[1] - gutter[0])
        if abs(across) < _UPRIGHT:
            return Crop.to(Box.around(half))
        quad = quad_of(half, np.array([(-across, -down), (down, -across), (across, down), (-down, across)]))
        width, height = np.linalg.norm(quad[[1, 3]] - quad[0], axis=1)
        return Crop(as_polygon(quad), (round(width), round(height)))

    @cached_property
    def _outline(self) -> Array:
        return kept_outline(self.sheet, self._frame)

    @property
    def _edges(self) -> Array:
        return hull_of(np.concatenate(sheets_of(self.sheet))) if self.sheet else self._outline

    @cached_property
    def _whole(self) -> Crop:
        return crop_around(self._edges, self._frame, _NO_LINES, self._edges)

    @cached_property
    def _grey(self) -> Array:
        return to_grey(reduced(self._pixels, _WORKING_SIDE))

    @property
    def _shrink(self) -> float:
        return len(self._grey) / self._frame.h

    @cached_property
    def _lines(self) -> Array:
        """The two ends of each long line of text."""
        if self.sheet is None:
            return _NO_LINES
        long = [line for line in survey(self._grey).lines if line.letters >= 12]
        ends = [
            [
                (line.box.x + share * line.box.w, line.box.y + share * line.box.w * line.slope)
                for share in (0, 1)
            ]
            for line in long
        ]
        return np.array(ends) / self._shrink if len(long) >= 4 else _NO_LINES
