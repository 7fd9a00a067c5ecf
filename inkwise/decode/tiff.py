"""TIFF and BigTIFF. Each page is opened alone, so a damaged one doesn't hide those after it."""

import io
import math
import mmap
import os
from typing import Any, BinaryIO, Self

import numpy as np
from PIL import TiffImagePlugin
from PIL.ExifTags import Base

from inkwise.decode.arrays import page_from_samples
from inkwise.decode.damage import cut_short, damaged
from inkwise.decode.limits import Limits
from inkwise.decode.raster import decode_with_opencv
from inkwise.decode.samples import plain_pixels, samples_of
from inkwise.decode.tags import tags_of_tiff
from inkwise.decode.tiff_directories import Directory, Layout, page_directories
from inkwise.model.errors import InputError
from inkwise.model.page import Page
from inkwise.model.pixels import Array

_WHITE_IS_ZERO, _RGB = 0, 2
_PLANES = 2
_UNCOMPRESSED = 1


class _PrivateView(mmap.mmap):
    """The file's bytes, to patch without copying them or touching the file."""

    def getvalue(self) -> Self:
        return self  # Pillow hands this to libtiff

    def seek(self, position: int, whence: Any = os.SEEK_SET) -> Any:
        return super().seek(min(position, len(self)), whence)  # as lenient as a file


def count_pages(file: BinaryIO) -> int:
    pages = page_directories(file)
    if not pages:
        raise cut_short()
    if len(pages) == 1:
        _checked_tags(file, pages[0])
    return len(pages)


def read_page(file: BinaryIO, index: int, name: str) -> Page:
    directory = page_directories(file)[index]
    tags = _checked_tags(file, directory)
    samples = _decode(_starting_at(file, directory), tags)
    return page_from_samples(samples, tags_of_tiff(tags), name)


def _checked_tags(file: BinaryIO, directory: Directory) -> dict[int, Any]:
    if not directory.is_whole:
        raise cut_short()
    file.seek(0)
    layout = Layout.of(header := file.read(16))
    loader = TiffImagePlugin.ImageFileDirectory_v2(
        b"II+\0" + header[4:] if layout.is_big else header[:8], prefix=header[:2]
    )
    file.seek(directory.offset)
    loader.load(file)
    tags = dict(loader)
    starts = tags.get(Base.StripOffsets) or tags.get(Base.TileOffsets) or ()
    lengths = tags.get(Base.StripByteCounts) or tags.get(Base.TileByteCounts) or ()
    if Base.ImageWidth not in tags or Base.ImageLength not in tags:
        raise damaged("a page has no size, or its tags are cut short")
    Limits().check_size(tags[Base.ImageWidth], tags[Base.ImageLength])
    if len(lengths) == 1 and tags.get(Base.Compression, _UNCOMPRESSED) == _UNCOMPRESSED:
        # Some scanners overstate the length of their one strip.
        row = (
            tags[Base.ImageWidth]
            * max(tags.get(Base.BitsPerSample, (1,)))
            * tags.get(Base.SamplesPerPixel, 1)
        )
        lengths = (min(*lengths, tags[Base.ImageLength] * math.ceil(row / 8)),)
    size = file.seek(0, os.SEEK_END)
    if not starts or any(start + length > size for start, length in zip(starts, lengths, strict=False)):
        raise cut_short()
    return tags


def _starting_at(file: BinaryIO, directory: Directory) -> _PrivateView:
    if isinstance(file, io.BytesIO):
        view = _PrivateView(-1, len(content := file.getvalue()))
        view[:] = content
    else:
        view = _PrivateView(file.fileno(), 0, access=mmap.ACCESS_COPY)
    pointer = Layout.of(view[:4]).pointer
    pointer.pack_into(view, pointer.size, directory.offset)
    return view


def _decode(view: Any, tags: dict[int, Any]) -> Array:
    """Both decoders apply the orientation, and invert WhiteIsZero only up to 8 bits."""
    depth = max(tags.get(Base.BitsPerSample, (1,)))
    photometric = tags.get(Base.PhotometricInterpretation)
    has_planes = tags.get(Base.PlanarConfiguration) == _PLANES and tags.get(Base.SamplesPerPixel, 1) > 1
    # Pillow drops the low byte of deep colour and misreads 32-bit samples. OpenCV misreads deep planes.
    needs_opencv = not has_planes and (depth > 16 or (depth == 16 and photometric == _RGB))
    samples = None if needs_opencv else _decode_with_pillow(view, has_planes)
    if samples is None and has_planes and depth > 8:
        raise InputError("separate colour planes of this depth are not supported; save it with 8 or 16 bits")
    if samples is None:
        samples = decode_with_opencv(np.frombuffer(view, np.uint8))
    return 255 - plain_pixels(samples) if depth > 8 and photometric == _WHITE_IS_ZERO else samples


def _decode_with_pillow(view: Any, has_planes: bool) -> Array | None:
    # Without libtiff, Pillow takes every uncompressed plane for 8 bits deep.
    usual, TiffImagePlugin.READ_LIBTIFF = TiffImagePlugin.READ_LIBTIFF, has_planes
    try:
        image = TiffImagePlugin.TiffImageFile(view)
    except SyntaxError:  # a layout that Pillow lacks, such as a big-endian BigTIFF
        return None
    finally:
        TiffImagePlugin.READ_LIBTIFF = usual
    return samples_of(image)
