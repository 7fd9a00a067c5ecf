"""PDF pages, opened, checked and drawn at the resolution of the scan that they hold."""

import io
from collections.abc import Callable
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import replace
from typing import Any, BinaryIO

from pypdfium2 import raw

from inkwise.decode.arrays import page_from_samples
from inkwise.decode.damage import damaged, unsupported
from inkwise.decode.pdf.comments import leave_out_comments
from inkwise.decode.pdf.documents import open_document
from inkwise.decode.pdf.layers import (
    content_dpi,
    covered_share,
    has_annotations,
    layers_of,
)
from inkwise.decode.pdf.render import Sheet
from inkwise.decode.pdf.structure import PageStructure, structure_of
from inkwise.decode.pdf.text import own_text
from inkwise.decode.raster import check_jpeg_process, whole_jpeg
from inkwise.decode.tags import Resolution, Tags
from inkwise.model.limits import Limits
from inkwise.model.page import Page

# From a page and its images: the resolution to draw it at, and its unit in points.
Measure = Callable[[Any, list[Any], PageStructure], tuple[float, float]]

_FILTERS = frozenset(
    """ASCIIHexDecode ASCII85Decode LZWDecode FlateDecode RunLengthDecode CCITTFaxDecode JBIG2Decode DCTDecode
    JPXDecode Crypt AHx A85 LZW Fl RL CCF DCT""".split()
)


def count_pages(file: BinaryIO) -> int:
    with open_document(file) as document:
        return len(document)


def _by_its_content(page: Any, images: list[Any], structure: PageStructure) -> tuple[float, float]:
    return content_dpi(page, layers_of(page, images, structure)), structure.unit


def read_page(file: BinaryIO, index: int, name: str, measure: Measure = _by_its_content) -> Page:
    with open_document(file) as document, document.page(index) as page:
        structure = structure_of(document, index)
        images = list(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
        for image in images:
            _check_image(image)
        for mask in structure.masks.values():
            Limits().check_size(*mask)
        dpi, unit = measure(page, images, structure)
        sheet, covered = Sheet(page, dpi * unit), covered_share(layers_of(page, images, structure))
        sheet.fit(images)
        comments = leave_out_comments(page, sheet)
        pixels = sheet.draw(page, sheet.frame)
        if pixels.min() == pixels.max():
            for image in images:  # PDFium draws nothing for an image that it can't decode
                image.get_bitmap()
        with _flattened(page, index) as flat:
            facts = own_text(flat, sheet, pixels, covered, is_flattened=flat is not page)
    decoded = page_from_samples(pixels, Tags(Resolution(dpi, dpi)), name)
    return replace(decoded, pdf=facts.model_copy(update={"comments": comments}))


def only_jpeg(file: BinaryIO, index: int) -> bytes | None:
    """The page's JPEG, if that is its only image."""
    with open_document(file) as document, document.page(index) as page:
        images = list(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
        is_jpeg = len(images) == 1 and images[0].get_filters(skip_simple=True) == ["DCTDecode"]
        return bytes(images[0].get_data(decode_simple=True)) if is_jpeg else None


def _flattened(page: Any, index: int) -> AbstractContextManager[Any]:
    """The page with its fields and annotations flattened, since only then are they part of its text."""
    if has_annotations(page):
        box = page.get_bbox()
        page.set_mediabox(*box)  # flattening overlooks a size that the page inherits, and makes it US Letter
        page.set_cropbox(*box)
        if raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY) == raw.FLATTEN_SUCCESS:
            return closing(page.pdf[index])
    return nullcontext(page)


def _check_image(image: Any) -> None:
    Limits().check_size(*image.get_px_size())
    filters = image.get_filters()
    if unknown := [name for name in filters if name not in _FILTERS]:
        raise unsupported(f"{unknown[0]} in a PDF")
    if filters == ["DCTDecode"]:
        _check_jpeg(bytes(image.get_data()))


def _check_jpeg(content: bytes) -> None:
    start = content.find(b"\xff\xd8")
    if start < 0:
        raise damaged("a picture in it is no JPEG")
    jpeg = io.BytesIO(content[start:])
    check_jpeg_process(jpeg)
    whole_jpeg(jpeg)
