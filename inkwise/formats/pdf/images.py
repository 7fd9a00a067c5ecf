"""Pixels as a PDF stores them. Nothing here loses any."""

import io
import zlib
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from pikepdf import Dictionary, Name, Pdf, Stream
from PIL import Image

from inkwise.decode.reader import read_page
from inkwise.formats.tiff import group4
from inkwise.model.pixels import Array, Bitmap
from inkwise.model.report import Report
from inkwise.recipes.render import align

_TIFF_PREDICTOR = 2


class PdfImage(NamedTuple):
    content: bytes
    entries: dict[str, Any]

    def add_to(self, pdf: Pdf) -> Stream:
        return pdf.make_stream(self.content, Type=Name.XObject, Subtype=Name.Image, **self.entries)


def bilevel_image(image: Bitmap) -> PdfImage:
    parameters = Dictionary(K=-1, Columns=image.shape[1], Rows=image.shape[0])
    return _image(image, 1, group4(image), Filter=Name.CCITTFaxDecode, DecodeParms=parameters)


def scan_image(source: Path, page_index: int, report: Report) -> PdfImage:
    """The scan, turned as the result was. A JPEG that needs no turn goes in byte for byte."""
    pixels = align(read_page(source, page_index, sizing=report.sizing).pixels, report.recipe)
    if jpeg := _jpeg_holding(pixels, source):
        return jpeg
    if pixels.ndim == 2 and not ((pixels > 0) & (pixels < 255)).any():
        return bilevel_image(pixels)
    differences = pixels.copy()
    differences[:, 1:] -= pixels[:, :-1]
    parameters = Dictionary(Predictor=_TIFF_PREDICTOR, Columns=pixels.shape[1], Colors=pixels[0, 0].size)
    content = zlib.compress(differences.data, level=3)
    return _image(pixels, 8, content, Filter=Name.FlateDecode, DecodeParms=parameters)


def _jpeg_holding(pixels: Array, source: Path) -> PdfImage | None:
    with source.open("rb") as file:
        if file.read(2) != b"\xff\xd8":
            return None
    content = source.read_bytes()
    stored = np.asarray(Image.open(io.BytesIO(content)))
    if stored.shape[:2] != pixels.shape[:2] or stored[0, 0].size == 4:
        return None
    if (np.atleast_3d(stored) != np.atleast_3d(pixels)).any():
        return None
    return _image(stored, 8, content, Filter=Name.DCTDecode)


def _image(pixels: Array, bits: int, content: bytes, **entries: Any) -> PdfImage:
    space = Name.DeviceGray if pixels.ndim == 2 else Name.DeviceRGB
    shape = {"Width": pixels.shape[1], "Height": pixels.shape[0], "BitsPerComponent": bits}
    return PdfImage(content, {**shape, "ColorSpace": space, **entries})
