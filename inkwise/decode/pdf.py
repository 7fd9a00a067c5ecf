"""PDF pages, opened, checked and drawn at the resolution of the scan that they hold."""

import io
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any, BinaryIO

import pypdfium2 as pdfium
from pypdfium2 import raw

from inkwise.decode.arrays import page_from_samples
from inkwise.decode.damage import cut_short, damaged, unsupported
from inkwise.decode.pdf_layers import (
    content_dpi,
    covered_share,
    dpi_of_release_1,
    has_annotations,
    layers_of,
)
from inkwise.decode.pdf_render import render
from inkwise.decode.pdf_structure import PageStructure, structure_of
from inkwise.decode.pdf_text import own_text
from inkwise.decode.raster import check_jpeg_process, tail, whole_jpeg
from inkwise.decode.tags import Resolution, Tags
from inkwise.model.box import Box
from inkwise.model.errors import InputError
from inkwise.model.limits import Limits
from inkwise.model.page import Page, Sizing
from inkwise.model.reading import Reading

_FILTERS = frozenset(
    """ASCIIHexDecode ASCII85Decode LZWDecode FlateDecode RunLengthDecode CCITTFaxDecode JBIG2Decode DCTDecode
    JPXDecode Crypt AHx A85 LZW Fl RL CCF DCT""".split()
)
_END_MARK_REACH = 1 << 16
_pdfium_lock = threading.Lock()  # PDFium is not thread-safe


def count_pages(file: BinaryIO) -> int:
    with _document(file) as document:
        return len(document)


def read_page(file: BinaryIO, index: int, name: str, sizing: Sizing) -> Page:
    structure = PageStructure() if sizing == 1 else structure_of(file, index)
    with open_page(file, index) as page:
        images = list(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
        for image in images:
            _check_image(image)
        for mask in structure.masks.values():
            Limits().check_size(*mask)
        layers = layers_of(page, images, structure)
        dpi = (dpi_of_release_1 if sizing == 1 else content_dpi)(page, layers)
        pixels = render(page, dpi * structure.unit, images)
        if pixels.min() == pixels.max():
            for image in images:  # PDFium draws nothing for an image that it can't decode
                image.get_bitmap().close()
        text = _own_text(page, index, Box.of(pixels), covered_share(layers) >= 0.5)
    return replace(page_from_samples(pixels, Tags(Resolution(dpi, dpi)), name), text=text)


def only_jpeg(file: BinaryIO, index: int) -> bytes | None:
    """Of a page whose one image is a JPEG."""
    with open_page(file, index) as page:
        images = list(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
        is_jpeg = len(images) == 1 and images[0].get_filters(skip_simple=True) == ["DCTDecode"]
        return bytes(images[0].get_data(decode_simple=True)) if is_jpeg else None


def _own_text(page: Any, index: int, frame: Box, is_covered: bool) -> Reading | None:
    """With what is filled in on it, which is no part of the page until it is flattened."""
    text = own_text(page, frame, is_covered)
    if text is None or not has_annotations(page):
        return text
    box = page.get_bbox()
    page.set_mediabox(*box)  # flattening overlooks a size that the page inherits, and makes it US Letter
    page.set_cropbox(*box)
    if raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY) != raw.FLATTEN_SUCCESS:
        return text
    with closing(page.pdf[index]) as flattened:
        return own_text(flattened, frame, is_covered) or text


@contextmanager
def open_page(file: BinaryIO, index: int) -> Iterator[Any]:
    with _document(file) as document:
        _draw_form_fields(document)
        with closing(document[index]) as page:
            yield page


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


def _draw_form_fields(document: Any) -> None:
    """To be called before a page is loaded. Unlike `init_forms`, it serves widgets that no form lists."""
    config = raw.FPDF_FORMFILLINFO(version=2)
    document.formenv = pdfium.PdfFormEnv(raw.FPDFDOC_InitFormFillEnvironment(document, config), config)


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
