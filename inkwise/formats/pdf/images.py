"""Pixels as a PDF stores them, and where they lie on the page."""

import io
import zlib
from typing import Any, NamedTuple

import numpy as np
from pikepdf import Dictionary, Name, Pdf, Stream
from PIL import Image

from inkwise.formats.tiff import group4, row_differences
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap

LONGEST_JPEG_SIDE = 65500

_TIFF_PREDICTOR = 2


class PdfImage(NamedTuple):
    content: bytes
    entries: dict[str, Any]

    def add_to(self, pdf: Pdf) -> Stream:
        entries = {name: Dictionary(**v) if isinstance(v, dict) else v for name, v in self.entries.items()}
        return pdf.make_stream(self.content, Type=Name.XObject, Subtype=Name.Image, **entries)

    def over(self, box: Box) -> "Layer":
        return Layer(self, np.array([(box.x, box.y), (box.right, box.y), (box.x, box.bottom)], float))


class Layer(NamedTuple):
    image: PdfImage
    corners: Array  # where its top left, top right and bottom left lie, in the result's pixels


def bilevel_image(image: Bitmap) -> PdfImage:
    parameters = {"K": -1, "Columns": image.shape[1], "Rows": image.shape[0]}
    return _image(image, 1, group4(image), Filter=Name.CCITTFaxDecode, DecodeParms=parameters)


def stencil_image(image: Bitmap) -> PdfImage:
    """A one-bit mask, through whose paper the layers beneath show."""
    content, entries = bilevel_image(image)
    del entries["ColorSpace"]
    return PdfImage(content, entries | {"ImageMask": True})


def page_image(pixels: Array, quality: int | None = None) -> PdfImage:
    """Lossless, unless it has tones and a JPEG quality is given."""
    if pixels.ndim == 2 and not ((pixels > 0) & (pixels < 255)).any():
        return bilevel_image(pixels)
    if quality and max(pixels.shape) <= LONGEST_JPEG_SIDE:
        return jpeg_image(pixels, quality=quality, optimize=True)
    parameters = {"Predictor": _TIFF_PREDICTOR, "Columns": pixels.shape[1], "Colors": pixels[0, 0].size}
    content = zlib.compress(row_differences(pixels).data, level=3)
    return _image(pixels, 8, content, Filter=Name.FlateDecode, DecodeParms=parameters)


def jpeg_image(pixels: Array, content: bytes | None = None, **settings: Any) -> PdfImage:
    """A JPEG image. `content` is the encoded pixels, if they are at hand."""
    if content is None:
        Image.fromarray(pixels).save(file := io.BytesIO(), "JPEG", **settings)
        content = file.getvalue()
    return _image(pixels, 8, content, Filter=Name.DCTDecode)


def _image(pixels: Array, bits: int, content: bytes, **entries: Any) -> PdfImage:
    space = Name.DeviceGray if pixels.ndim == 2 else Name.DeviceRGB
    shape = {"Width": pixels.shape[1], "Height": pixels.shape[0], "BitsPerComponent": bits}
    return PdfImage(content, {**shape, "ColorSpace": space, **entries})
