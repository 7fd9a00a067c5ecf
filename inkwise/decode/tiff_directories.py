"""The chain of directories in a TIFF or a BigTIFF: which are pages, and where they lie."""

import os
import struct
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

from PIL.ExifTags import Base

from inkwise.decode.limits import Limits

_INTEGER_CODES = {3: "H", 4: "I", 16: "Q"}
_MOST_ENTRIES = 4096
_REDUCED, _MASK = 1, 4  # bits of NewSubfileType
_OLD_STYLE_REDUCED = 2  # a value of SubfileType
_MOST_EXTRAS_PER_PAGE = 16  # the levels of a pyramid


class Directory(NamedTuple):
    offset: int
    is_page: bool
    is_whole: bool = True


class Layout(NamedTuple):
    """How this file writes its numbers, as `struct` codes."""

    order: str
    is_big: bool

    @classmethod
    def of(cls, header: bytes) -> "Layout":
        return cls("<" if header.startswith(b"II") else ">", b"+" in header[2:4])

    @property
    def pointer(self) -> struct.Struct:
        """The header's pointer to the first directory lies at an offset equal to its own size."""
        return struct.Struct(self.order + ("Q" if self.is_big else "I"))


def page_directories(file: BinaryIO) -> list[Directory]:
    """Thumbnails and masks are left out. Where the chain breaks there is one last, broken page."""
    limits = Limits()
    pages: list[Directory] = []
    extras: list[Directory] = []
    for directory in _walk(file):
        (pages if directory.is_page else extras).append(directory)
        limits.check_pages(max(len(pages), len(extras) // _MOST_EXTRAS_PER_PAGE))
    return pages or extras[:1]


def _walk(file: BinaryIO) -> Iterator[Directory]:
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    layout = Layout.of(file.read(4))
    seen = set()
    offset = 0
    try:
        file.seek(layout.pointer.size)
        (offset,) = layout.pointer.unpack(file.read(layout.pointer.size))
        while offset and offset not in seen:
            seen.add(offset)
            file.seek(min(offset, size))
            numbers = _single_integers(file, layout)
            is_extra = numbers.get(Base.NewSubfileType, 0) & (_REDUCED | _MASK)
            is_page = not is_extra and numbers.get(Base.SubfileType) != _OLD_STYLE_REDUCED
            (following,) = layout.pointer.unpack(file.read(layout.pointer.size))
            yield Directory(offset, is_page)
            offset = following
    except struct.error:
        yield Directory(offset, is_page=True, is_whole=False)


def _single_integers(file: BinaryIO, layout: Layout) -> dict[int, int]:
    counter = struct.Struct(layout.order + ("Q" if layout.is_big else "H"))
    entry = struct.Struct(layout.order + ("HHQ8s" if layout.is_big else "HHI4s"))
    (count,) = counter.unpack(file.read(counter.size))
    if not 0 < count <= _MOST_ENTRIES:
        raise struct.error("not a directory")
    return {
        tag: struct.unpack_from(layout.order + _INTEGER_CODES[kind], value.ljust(8, b"\0"))[0]
        for tag, kind, length, value in entry.iter_unpack(file.read(count * entry.size))
        if length == 1 and kind in _INTEGER_CODES
    }
