"""TIFF and BigTIFF. Each page is opened alone, so a damaged one doesn't hide those after it."""

import math
import os
from typing import Any, BinaryIO

from PIL import TiffImagePlugin
from PIL.ExifTags import Base

from inkwise.decode.arrays import as_shown, page_from_samples
from inkwise.decode.damage import cut_short, damaged
from inkwise.decode.tags import SCANNER_TAGS, tags_of_tiff
from inkwise.decode.tiff_directories import Directory, directory_at, open_tiff, page_directories
from inkwise.decode.tiff_samples import decode_samples
from inkwise.model.errors import InputError
from inkwise.model.limits import Limits
from inkwise.model.page import Page

_UNCOMPRESSED = 1
_CANON_RAW = slice(8, 11), b"CR\2"
_IMAGES_OF_A_CAMERA = 4  # the sensor's, and its previews
_SHARED_WITH_A_PREVIEW = (Base.Orientation, *SCANNER_TAGS.values())


def count_pages(file: BinaryIO) -> int:
    pages = page_directories(file)
    if not pages:
        raise cut_short()
    if len(pages) == 1 and not pages[0].is_raw:
        _checked_tags(file, pages[0], pages[0].image_offset)
    return len(pages)


def read_page(file: BinaryIO, index: int, name: str) -> Page:
    pages = page_directories(file)
    _refuse_camera_raw(file, pages)
    return read_directory(file, pages[index], name)


def read_directory(file: BinaryIO, directory: Directory, name: str) -> Page:
    offset = directory.image_offset
    tags = _checked_tags(file, directory, offset)
    samples = decode_samples(file, directory_at(open_tiff(file), offset), tags)
    if offset != directory.offset:
        above = _tags_at(file, directory.offset)
        shared = {int(tag): above[tag] for tag in _SHARED_WITH_A_PREVIEW if tag in above and tag not in tags}
        samples, tags = as_shown(samples, shared.get(Base.Orientation)), tags | shared
    return page_from_samples(samples, tags_of_tiff(tags), name)


def _refuse_camera_raw(file: BinaryIO, pages: tuple[Directory, ...]) -> None:
    place, mark = _CANON_RAW
    file.seek(0)
    if file.read(place.stop)[place] == mark or any(page.is_raw for page in pages[:_IMAGES_OF_A_CAMERA]):
        raise InputError("camera raw files are not supported; develop it, and export it as TIFF or JPEG")


def _tags_at(file: BinaryIO, offset: int) -> dict[int, Any]:
    file.seek(0)
    header = file.read(16)
    loader = TiffImagePlugin.ImageFileDirectory_v2(
        b"II+\0" + header[4:] if b"+" in header[2:4] else header[:8], prefix=header[:2]
    )
    file.seek(offset)
    loader.load(file)
    return dict(loader)


def _checked_tags(file: BinaryIO, directory: Directory, offset: int) -> dict[int, Any]:
    if not directory.is_whole:
        raise cut_short()
    tags = _tags_at(file, offset)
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
