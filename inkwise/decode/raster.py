"""Every image format but TIFF. Each frame of an animation counts as a page."""

import io
import os
from functools import cache
from typing import BinaryIO

import cv2
import numpy as np
from PIL import Image, UnidentifiedImageError
from PIL.ExifTags import Base

from inkwise.decode import signatures
from inkwise.decode.arrays import as_shown, page_from_pil, page_from_samples
from inkwise.decode.damage import cut_short, damaged, unsupported
from inkwise.decode.tags import exif_of, tags_of
from inkwise.model.errors import InputError
from inkwise.model.limits import Limits
from inkwise.model.page import Page
from inkwise.model.pixels import Array

# Pillow knows many more, some of which run outside programs or accept nearly any bytes.
_FORMATS = ("JPEG", "PNG", "JPEG2000", "WEBP", "AVIF", "BMP", "GIF", "PPM", "PCX", "DCX")
_END_MARK = b"\xff\xd9"  # of JPEG and JPEG 2000 alike
_MOST_TRAILING_BYTES = 16 << 20
_PNG_DEPTH_OFFSET = 24
_START_OF_SCAN = 0xDA
_JPEG_FRAMES = (0xC0, 0xC1, 0xC2, 0xC3, 0xC9, 0xCA)
_FOREIGN_JPEG_FRAMES = {0xF7: "JPEG-LS", 0xCB: "lossless arithmetic JPEG", 0xDE: "hierarchical JPEG"}


def count_pages(file: BinaryIO) -> int:
    image = _open(file)
    Limits().check_size(*image.size)
    if image.format in ("JPEG", "MPO"):  # an MPO's further pictures are previews and depth maps
        check_jpeg_process(file)
        whole_jpeg(file)
        return 1
    if image.format == "JPEG2000" and _END_MARK not in tail(file, _MOST_TRAILING_BYTES):
        raise cut_short()
    frames: int = getattr(image, "n_frames", 1)
    if image.format == "PNG" and b"IEND" not in tail(file, 16):
        try:
            _open(file).verify()
        except (OSError, SyntaxError):
            raise cut_short() from None
    return frames


def read_page(file: BinaryIO, index: int, name: str) -> Page:
    image = _open(file)
    if image.format in ("JPEG", "MPO"):
        image = _open(whole_jpeg(file))
    elif image.format == "PNG":
        image.verify()  # decoding alone checks no sum, and passes off damaged pixels as sound
        image = _open(file)
    if index != image.tell():  # a HEIF file opens at its primary image
        image.seek(index)
    if not index and _is_deep_colour_png(image, file):
        tags, orientation = tags_of(image), exif_of(image).get(Base.Orientation)
        file.seek(0)
        samples = decode_with_opencv(np.frombuffer(file.read(), np.uint8))
        return page_from_samples(as_shown(samples, orientation), tags, name)
    return page_from_pil(image, name)


def whole_jpeg(file: BinaryIO) -> BinaryIO:
    """The file itself, or a mended copy if it lacks nothing but its closing mark."""
    if tail(file, 2) == _END_MARK:
        return file
    is_progressive = "progressive" in _open(file).info
    if _END_MARK in file.read():  # Pillow has left the file at the first pixels, past any thumbnail
        return file
    file.seek(0)
    content = file.read().rstrip(b"\0")  # a copy that broke off may have its full length already
    # Whole pixels are the same whatever follows them.
    if is_progressive or _sketch(content + _END_MARK) != _sketch(content + b"\x5a\xa5" * 512 + _END_MARK):
        raise cut_short()
    return io.BytesIO(content + _END_MARK)


def _sketch(jpeg: bytes) -> bytes:
    image = _open(io.BytesIO(jpeg))
    image.draft(None, (1, 1))  # an eighth of the size
    return image.tobytes()


def decode_with_opencv(encoded: Array) -> Array:
    """Decodes colour deeper than 8 bits, of which Pillow keeps only the top byte."""
    samples = cv2.imdecode(encoded, cv2.IMREAD_UNCHANGED)
    if samples is None:
        raise damaged("its pixels don't decode, or are stored in a way that is not supported")
    if samples.ndim == 3 and samples.shape[2] >= 3:
        samples[..., [0, 2]] = samples[..., [2, 0]]
    return samples


def tail(file: BinaryIO, length: int) -> bytes:
    file.seek(max(0, file.seek(0, os.SEEK_END) - length))
    return file.read()


def _is_deep_colour_png(image: Image.Image, file: BinaryIO) -> bool:
    file.seek(_PNG_DEPTH_OFFSET)
    return image.format == "PNG" and image.mode in ("RGB", "RGBA") and file.read(1) == b"\x10"


def _open(file: BinaryIO) -> Image.Image:
    file.seek(0)
    head = file.read(16)
    try:
        return Image.open(file, formats=(*_FORMATS, _heif_format()) if signatures.is_heif(head) else _FORMATS)
    except UnidentifiedImageError:
        if head.startswith(signatures.JPEG):
            check_jpeg_process(file)
        if head.startswith(signatures.RASTER) or signatures.is_heif(head):
            raise damaged("its header is broken or cut short") from None
        if kind := signatures.unsupported_kind(head):
            raise InputError(f"{kind} are not supported; export it as TIFF or JPEG") from None
        raise InputError(
            "the file is not an image or a PDF; give TIFF, JPEG, PNG, HEIC, JPEG 2000, WebP, BMP, GIF or PDF"
        ) from None
    except OSError as error:
        if "Unsupported BMP compression" in str(error):
            raise unsupported("a BMP that holds a JPEG or a PNG") from None
        raise


@cache
def _heif_format() -> str:
    """Registers the HEIF decoder, which is loaded only for such a file, and returns its name."""
    from pi_heif.as_plugin import HeifImageFile, register_heif_opener

    register_heif_opener()
    return str(HeifImageFile.format)


def check_jpeg_process(file: BinaryIO) -> None:
    """Refuses, by name, a valid kind of JPEG that libjpeg doesn't decode."""
    file.seek(2)
    while len(segment := file.read(5)) == 5 and segment[0] == 0xFF and segment[1] != _START_OF_SCAN:
        marker, length, depth = segment[1], int.from_bytes(segment[2:4]), segment[4]
        if marker in _FOREIGN_JPEG_FRAMES:
            raise unsupported(_FOREIGN_JPEG_FRAMES[marker])
        if marker in _JPEG_FRAMES and 8 < depth <= 16:
            raise unsupported(f"{depth}-bit JPEG")
        file.seek(max(length, 2) - 3, os.SEEK_CUR)
