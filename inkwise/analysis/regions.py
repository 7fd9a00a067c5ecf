"""The regions of a page: its sheet, its pictures and its dark grounds."""

from collections.abc import Sequence

from inkwise.analysis.page_layout import PageLayout
from inkwise.imaging.polygons import Polygons, as_polygon, corners
from inkwise.imaging.scan import Scan
from inkwise.model.box import Box
from inkwise.model.pixels import Array


class Regions:
    """Boxes and outlines are in the page's own pixels. `lines` are text lines that OCR could read."""

    def __init__(self, pixels: Array) -> None:
        self._layout = PageLayout(Scan(pixels))

    def pictures(self, lines: Sequence[Box] = ()) -> list[Box]:
        """Photographs, plates and maps."""
        return self._layout.pictures

    def sheet(self, lines: Sequence[Box] = ()) -> Polygons:
        """Outlines for a plan's `sheet`, which cut none of `lines`. Empty if the sheet fills the scan."""
        sheet = self._layout.sheet
        return (*sheet.polygons, *(as_polygon(corners(line)) for line in lines)) if sheet else ()

    @property
    def dark_grounds(self) -> list[Box]:
        """Where type may be light on dark: a negative page, bands and panels."""
        layout = self._layout
        return [layout.scan.frame] if layout.is_negative else [p.box for p in layout.panels] + layout.titles


def find_regions(pixels: Array) -> Regions:
    """Of a grey or RGB page, at any size or turn."""
    return Regions(pixels)
