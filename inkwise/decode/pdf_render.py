"""Draws a PDF page so that the scan in it keeps its pixels."""

from contextlib import closing
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from inkwise.decode.pdf_layers import POINTS_PER_INCH, placement
from inkwise.model.limits import Limits
from inkwise.model.pixels import Array

_INSET = 0.1  # of a pixel


def render(page: Any, dpi: float, images: list[Any]) -> Array:
    # Rounded, where `page.render` rounds up: one pixel too many would resample the whole scan.
    width, height = (max(1, round(side * dpi / POINTS_PER_INCH)) for side in page.get_size())
    Limits().check_size(width, height)
    for image in images:
        _snap(image, page.get_bbox(), (height, width) if page.get_rotation() % 180 else (width, height), dpi)
    with closing(pdfium.PdfBitmap.new_native(width, height, raw.FPDFBitmap_BGR, rev_byteorder=True)) as sheet:
        sheet.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        flags = raw.FPDF_ANNOT | raw.FPDF_REVERSE_BYTE_ORDER  # a redaction may be an annotation
        raw.FPDF_RenderPageBitmap(sheet, page, 0, 0, width, height, 0, flags)
        raw.FPDF_FFLDraw(page.formenv, sheet, page, 0, 0, width, height, 0, flags)
        pixels: Array = sheet.to_numpy().copy()
    return pixels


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
