"""Where a point of a source PDF's page lies in the document."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from pikepdf import Page, Pdf, Rectangle

from inkwise.formats.pdf.sources import BROKEN, Origin
from inkwise.geometry.affine import Turn
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.reading.erased import erased_boxes
from inkwise.render.syntax import parse_plan


class Places:
    def __init__(self, document: Pdf, origins: Mapping[int, Origin], passed: Collection[int]) -> None:
        self.pages, self.origins, self.passed = list(document.pages), origins, passed
        self._by_source: dict[tuple[int, int], list[int]] = defaultdict(list)
        for place, origin in origins.items():
            self._by_source[origin.key].append(place)

    def of(self, source: Pdf, index: int) -> list[int]:
        """The places of a source's page in the document: none if it was left out, two if it was split."""
        return self._by_source.get((id(source), index), [])

    def points(self, place: int, points: Array) -> Array:
        """From the source page's units to those of the document's page."""
        if place in self.passed:
            return points
        (x, y), page = self._shares(place, points).T, visible_box(self.pages[place])
        return np.column_stack((x * page.width, (1 - y) * page.height))

    def without_erased(self, place: int) -> Origin:
        """Its origin, less the links and comments on an erased box, which may quote what stood there."""
        origin = self.origins[place]
        if not (erased := erased_boxes(origin.report)):
            return origin

        def is_clear(note: Any) -> bool:
            with suppress(*BROKEN):
                landed = self._shares(place, corners_of(note.Rect)) * (
                    origin.report.width,
                    origin.report.height,
                )
                box = Box.around(landed)
                return not any(box.intersection(each).area for each in erased)
            return False

        links, comments, face = (
            list(filter(is_clear, notes)) for notes in (origin.links, origin.comments, origin.face)
        )
        return origin._replace(links=links, comments=comments, face=face)

    def _shares(self, place: int, points: Array) -> Array:
        """From the source page's units to shares of the delivered image's width and height."""
        source, index, report, *_ = self.origins[place]
        sheet = visible_box(source.pages[index])
        down_from_top = (points - (sheet.llx, sheet.ury)) / (sheet.width, -sheet.height)
        shares = Turn(Box(0, 0, 1, 1), int(source.pages[index].obj.get("/Rotate", 0)) % 360).points(
            down_from_top
        )
        base = parse_plan(report.recipe).base
        turned = Turn(Box(0, 0, report.width, report.height).scaled(1 / report.scale), base.turn).frame
        size = report.scan.size if report.scan else turned[2:]
        transform = base.transform(Box(0, 0, *size))
        landed: Array = transform.points(shares * size) / transform.frame[2:]
        return landed

    def distance(self, place: int, points: Array) -> float:
        """How far the points' centre lies outside the page, or 0 if it is on it."""
        (x, y), page = self.points(place, points).mean(axis=0), visible_box(self.pages[place])
        return math.hypot(max(0, page.llx - x, x - page.urx), max(0, page.lly - y, y - page.ury))

    def way_onto_the_page(self, place: int, low: Array, high: Array) -> Array:
        """The least shift that puts a rectangle of the document's page inside it."""
        page = visible_box(self.pages[place])
        shift: Array = np.maximum((page.llx, page.lly) - low, 0) + np.minimum((page.urx, page.ury) - high, 0)
        return shift


def visible_box(page: Page) -> Rectangle:
    media, crop = (
        np.sort(np.array([float(edge) for edge in box]).reshape(2, 2), axis=0)
        for box in (page.mediabox, page.cropbox)
    )
    low, high = np.maximum(media[0], crop[0]), np.minimum(media[1], crop[1])
    return Rectangle(*low, *high) if (low < high).all() else Rectangle(0, 0, 612, 792)


def corners_of(rectangle: Sequence[Any]) -> Array:
    """A rectangle's corners: the lower two from the left, then the upper two."""
    (left, right), (bottom, top) = (sorted(map(float, list(rectangle)[axis:4:2])) for axis in (0, 1))
    return np.array([(x, y) for y in (bottom, top) for x in (left, right)])
