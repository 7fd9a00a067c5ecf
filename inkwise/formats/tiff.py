"""TIFF of one page or many: CCITT Group 4 for one bit, and Deflate for grey and colour."""

import io
import struct
import zlib
from collections.abc import Iterable
from fractions import Fraction
from typing import BinaryIO

from PIL import Image, TiffImagePlugin, TiffTags
from PIL.ExifTags import Base

from inkwise.decode.tags import SCANNER_TAGS
from inkwise.formats.registry import SOFTWARE
from inkwise.model.errors import InputError
from inkwise.model.pixels import Array, Bitmap
from inkwise.model.report import Report

_HEADER = b"II*\0"
_POINTER = struct.Struct("<I")
_ENTRY_SIZE = 12
_GROUP_4, _WHITE_IS_ZERO, _UPRIGHT, _INCH, _ONE_OF_MANY_PAGES = 4, 0, 1, 2, 2
_DEFLATE, _DIFFERENCES, _BLACK_IS_ZERO, _RGB = 8, 2, 1, 2


def group4(image: Bitmap) -> bytes:
    """The bare Group 4 stream, in which a set bit is ink."""
    encoded = io.BytesIO()
    Image.fromarray(image == 0).save(
        encoded, "TIFF", compression="group4", tiffinfo={Base.RowsPerStrip: image.shape[0]}
    )
    encoded.seek(0)
    tags = TiffImagePlugin.ImageFileDirectory_v2(encoded.read(8))
    encoded.seek(tags.next)
    tags.load(encoded)
    encoded.seek(tags[Base.StripOffsets][0])
    return encoded.read(tags[Base.StripByteCounts][0])


def row_differences(pixels: Array) -> Array:
    """TIFF's predictor, which PDF shares."""
    differences = pixels.copy()
    differences[:, 1:] -= pixels[:, :-1]
    return differences


def write_tiff(file: BinaryIO, pages: Iterable[tuple[Bitmap, Report]], count: int = 1) -> None:
    """Writes `count` pages, holding one at a time. The file need not be seekable."""
    offset = len(_HEADER) + _POINTER.size
    file.write(_HEADER + _POINTER.pack(offset))
    for index, (image, report) in enumerate(pages):
        strip = zlib.compress(row_differences(image).data, 3) if report.is_toned else group4(image)
        tags = _tags(image, report, len(strip))
        if count > 1:
            tags[Base.NewSubfileType] = _ONE_OF_MANY_PAGES
            tags[Base.PageNumber] = (index, count)
        block = bytearray(tags.tobytes(offset) + strip + b"\0" * (len(strip) % 2))
        offset += len(block)
        if offset >= 2**32:
            raise InputError("the document is past the 4 GB that a TIFF holds; split it, or ask for a PDF")
        if index + 1 < count:
            _POINTER.pack_into(block, 2 + _ENTRY_SIZE * len(tags), offset)
        file.write(block)


def _tags(image: Bitmap, report: Report, strip_length: int) -> TiffImagePlugin.ImageFileDirectory_v2:
    height, width = image.shape[:2]
    dpi = TiffImagePlugin.IFDRational(Fraction(report.dpi).limit_denominator(1000))
    tags = TiffImagePlugin.ImageFileDirectory_v2()
    tags.update(
        {
            Base.ImageWidth: width,
            Base.ImageLength: height,
            Base.BitsPerSample: 1,
            Base.Compression: _GROUP_4,
            Base.PhotometricInterpretation: _WHITE_IS_ZERO,
            Base.StripOffsets: 0,  # Pillow counts it from the end of the directory
            Base.Orientation: _UPRIGHT,
            Base.SamplesPerPixel: 1,
            Base.RowsPerStrip: height,
            Base.StripByteCounts: strip_length,
            Base.XResolution: dpi,
            Base.YResolution: dpi,
            Base.ResolutionUnit: _INCH,
        }
    )
    if report.is_toned:
        samples = image[0, 0].size
        tags[Base.BitsPerSample], tags[Base.SamplesPerPixel] = (8,) * samples, samples
        tags[Base.Compression], tags[Base.Predictor] = _DEFLATE, _DIFFERENCES
        tags[Base.PhotometricInterpretation] = _RGB if samples == 3 else _BLACK_IS_ZERO
    tags.tagtype[Base.StripOffsets] = TiffTags.LONG
    texts = {SCANNER_TAGS[name]: text for name, text in report.scanner_tags.items() if name in SCANNER_TAGS}
    texts |= {Base.Software: SOFTWARE, Base.DocumentName: report.source}
    tags.update({tag: text.encode() for tag, text in texts.items() if text})
    return tags
