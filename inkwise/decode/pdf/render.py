"""Draws a PDF page so that the scan in it keeps its pixels."""

import math
from contextlib import closing
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from inkwise.decode.pdf.layers import POINTS_PER_INCH, placement
from inkwise.model.box import Box
from inkwise.model.limits import Limits
from inkwise.model.pixels import Array

_INSET = 0.1  # of a pixel


class Sheet:
    """The pixels that a page is drawn on."""

    def __init__(self, page: Any, dpi: float) -> None:
        # Rounded, where `page.render` rounds up: one pixel too many would resample the whole scan.
        width, height = (max(1, round(side * dpi / POINTS_PER_INCH)) for side in page.get_size())
        Limits().check_size(width, height)
        self.frame, self.pixels_per_point = Box(0, 0, width, height), dpi / POINTS_PER_INCH
        self._dpi, self._edges, self._rotation = dpi, page.get_bbox(), page.get_rotation()

    def fit(self, images: list[Any]) -> None:
        """Moves each image by less than a pixel, so that it is drawn pixel for pixel."""
        size = self.frame.w, self.frame.h
        for image in images:
            _snap(image, self._edges, size[::-1] if self._rotation % 180 else size, self._dpi)

    def draw(self, page: Any, window: Box, has_annotations: bool = True) -> Array:
        """Draws that part of the page, in RGB."""
        bitmap = pdfium.PdfBitmap.new_native(window.w, window.h, raw.FPDFBitmap_BGR, rev_byteorder=True)
        with closing(bitmap):
            bitmap.fill_rect((255, 255, 255, 255), 0, 0, window.w, window.h)
            flags = raw.FPDF_REVERSE_BYTE_ORDER | (raw.FPDF_ANNOT if has_annotations else 0)
            place = -window.x, -window.y, self.frame.w, self.frame.h, 0
            raw.FPDF_RenderPageBitmap(bitmap, page, *place, flags)
            if has_annotations:
                raw.FPDF_FFLDraw(page.formenv, bitmap, page, *place, flags)
            pixels: Array = bitmap.to_numpy().copy()
        return pixels

    def box(self, left: float, bottom: float, right: float, top: float) -> Box:
        """The pixels that a rectangle of the page touches."""
        x0, y0, x1, y1 = self._edges
        across = sorted((x - x0) / (x1 - x0) for x in (left, right))
        down = sorted((y1 - y) / (y1 - y0) for y in (bottom, top))
        for _ in range(self._rotation // 90):
            across, down = [1 - down[1], 1 - down[0]], across
        w, h = self.frame[2:]
        starts, ends = (across[0] * w, down[0] * h), (across[1] * w, down[1] * h)
        return Box.between(*map(math.floor, starts), *(math.floor(end) + 1 for end in ends)).intersection(
            self.frame
        )


def _snap(image: Any, box: tuple[float, ...], sheet: tuple[int, int], dpi: float) -> None:
    """Sets the image just inside whole pixels. PDFium rounds outwards, and would resample it by one pixel."""
    placed = placement(image)
    edges = placed.on_rect(0, 0, 1, 1)
    if (placed.a or placed.d) and (placed.b or placed.c):  # slanted: it is resampled anyway
        return
    fits = []
    for axis in (0, 1):
        pixel = (box[axis + 2] - box[axis]) / sheet[axis]
        extent = edges[axis + 2] - edges[axis]
        if not (count := round(extent * dpi / POINTS_PER_INCH)):
            return
        start = box[axis] + (round((edges[axis] - box[axis]) / pixel) + _INSET) * pixel
        factor = (count - 2 * _INSET) * pixel / extent
        fits.append((factor, start - factor * edges[axis]))
    (across, left), (up, bottom) = fits
    snapped = placed.scale(across, up).translate(left, bottom)
    if image.container is not None:
        snapped = snapped.multiply(_inverse(placement(image.container)))
    image.set_matrix(snapped)


def _inverse(matrix: Any) -> Any:
    a, b, c, d, e, f = matrix.get()
    return pdfium.PdfMatrix(*np.linalg.inv([[a, b, 0], [c, d, 0], [e, f, 1]])[:, :2].flat)
