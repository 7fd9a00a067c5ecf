"""PDF pages, rendered at the resolution of the scan that they hold."""

import io
import math
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any, BinaryIO

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from inkwise.decode.arrays import page_from_samples
from inkwise.decode.damage import cut_short, damaged
from inkwise.decode.limits import Limits
from inkwise.decode.raster import tail, whole_jpeg
from inkwise.decode.tags import Resolution, Tags
from inkwise.model.errors import InputError
from inkwise.model.page import Page
from inkwise.model.pixels import Array

_POINTS_PER_INCH = 72
_TYPESET_DPI = 300.0  # for a page that is no scan
_COARSEST_SCAN_UNDER_TEXT = 150  # coarser than this, with visible text on it, it is a background
_LEAST_LAYER_SHARE = 0.2  # of the page's picture area; a logo or a stamp has less
_INSET = 0.1  # of a pixel
_END_MARK_REACH = 1 << 16
_pdfium_lock = threading.Lock()  # PDFium is not thread-safe


def count_pages(file: BinaryIO) -> int:
    with _document(file) as document:
        return len(document)


def read_page(file: BinaryIO, index: int, name: str) -> Page:
    with _document(file) as document, closing(document[index]) as page:
        images = list(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
        for image in images:
            Limits().check_size(*image.get_px_size())
            if image.get_filters() == ["DCTDecode"]:
                _check_jpeg(bytes(image.get_data()))
        dpi = _scan_dpi(page, images)
        pixels = _render(page, dpi, images)
        if pixels.min() == pixels.max():
            for image in images:  # PDFium draws nothing for an image that it can't decode
                image.get_bitmap().close()
    return page_from_samples(pixels, Tags(Resolution(dpi, dpi)), name)


@contextmanager
def _document(file: BinaryIO) -> Iterator[Any]:
    if b"%%EOF" not in tail(file, _END_MARK_REACH):  # PDFium would show the missing pages as blank
        raise cut_short()
    with _pdfium_lock:
        try:
            document = pdfium.PdfDocument(file)
        except pdfium.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise InputError(
                    "the PDF is encrypted; remove its password first, for example with qpdf --decrypt"
                ) from None
            raise damaged("it is not a sound PDF, or has no pages") from None
        with closing(document):
            yield document


def _scan_dpi(page: Any, images: list[Any]) -> float:
    """That of the finest layer: a scan may be stored in strips, or as a sharp mask on a coarse ground."""
    area_at: dict[float, float] = defaultdict(float)
    for image in images:
        matrix = _placement(image)
        across, down = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
        width, height = image.get_px_size()
        if across and down and width and height:
            area_at[round(max(width / across, height / down) * _POINTS_PER_INCH, 2)] += across * down
    if not area_at:
        return _TYPESET_DPI
    largest = max(area_at.values())
    dpi = max(each for each, area in area_at.items() if area >= _LEAST_LAYER_SHARE * largest)
    fills_page = sum(area_at.values()) >= math.prod(page.get_size()) / 2
    if (not fills_page or dpi < _COARSEST_SCAN_UNDER_TEXT) and _has_visible_text(page):
        return _TYPESET_DPI
    return dpi


def _placement(item: Any) -> Any:
    matrix = item.get_matrix()
    return matrix if item.container is None else matrix.multiply(_placement(item.container))


def _has_visible_text(page: Any) -> bool:
    return any(
        raw.FPDFTextObj_GetTextRenderMode(text) != raw.FPDF_TEXTRENDERMODE_INVISIBLE
        for text in page.get_objects([raw.FPDF_PAGEOBJ_TEXT])
    )


def _check_jpeg(content: bytes) -> None:
    start = content.find(b"\xff\xd8")
    if start < 0:
        raise damaged("a picture in it is no JPEG")
    whole_jpeg(io.BytesIO(content[start:]))


def _snap(image: Any, box: tuple[float, ...], sheet: tuple[int, int], dpi: float) -> None:
    """Sets the image just inside whole pixels. PDFium rounds outwards, and would resample it by one pixel."""
    placed = _placement(image)
    edges = placed.on_rect(0, 0, 1, 1)
    if (placed.a or placed.d) and (placed.b or placed.c):  # slanted: it is resampled anyway
        return
    fits = []
    for axis in (0, 1):
        pixel = (box[axis + 2] - box[axis]) / sheet[axis]
        extent = edges[axis + 2] - edges[axis]
        if not (count := round(extent * dpi / _POINTS_PER_INCH)):
            return
        start = box[axis] + (round((edges[axis] - box[axis]) / pixel) + _INSET) * pixel
        factor = (count - 2 * _INSET) * pixel / extent
        fits.append((factor, start - factor * edges[axis]))
    (across, left), (up, bottom) = fits
    snapped = placed.scale(across, up).translate(left, bottom)
    if image.container is not None:
        snapped = snapped.multiply(_inverse(_placement(image.container)))
    image.set_matrix(snapped)


def _inverse(matrix: Any) -> Any:
    a, b, c, d, e, f = matrix.get()
    return pdfium.PdfMatrix(*np.linalg.inv([[a, b, 0], [c, d, 0], [e, f, 1]])[:, :2].flat)


def _render(page: Any, dpi: float, images: list[Any]) -> Array:
    # Rounded, where `page.render` rounds up: one pixel too many would resample the whole scan.
    width, height = (max(1, round(side * dpi / _POINTS_PER_INCH)) for side in page.get_size())
    Limits().check_size(width, height)
    for image in images:
        _snap(image, page.get_bbox(), (height, width) if page.get_rotation() % 180 else (width, height), dpi)
    with closing(pdfium.PdfBitmap.new_native(width, height, raw.FPDFBitmap_BGR, rev_byteorder=True)) as sheet:
        sheet.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        flags = raw.FPDF_ANNOT | raw.FPDF_REVERSE_BYTE_ORDER  # a redaction may be an annotation
        raw.FPDF_RenderPageBitmap(sheet, page, 0, 0, width, height, 0, flags)
        pixels: Array = sheet.to_numpy().copy()
    return pixels
