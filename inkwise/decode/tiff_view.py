"""Presents any page of a TIFF as its first, so that decoders need not walk through the earlier ones."""

import io
import mmap
import os
import struct
from collections.abc import Iterator
from typing import Any, BinaryIO, Self

from tifffile import COMPRESSION, TiffPage

_SPARE_TAGS = 64  # those that tifffile skipped, and the pointer to the next directory


class PrivateView(mmap.mmap):
    """The file's bytes, to patch without touching the file."""

    def getvalue(self) -> Self:
        return self  # Pillow hands this to libtiff

    def seek(self, position: int, whence: Any = os.SEEK_SET) -> Any:
        return super().seek(min(position, len(self)), whence)  # as lenient as a file


def starting_at(file: BinaryIO, page: TiffPage) -> PrivateView:
    if isinstance(file, io.BytesIO):
        content = memoryview(file.getvalue())
        view = PrivateView(-1, len(content))  # memory is taken only where it is written
        for start, length in _spans(page):
            view[start : start + length] = content[start : start + length]
    else:
        view = PrivateView(file.fileno(), 0, access=mmap.ACCESS_COPY)
    form = page.parent.tiff
    struct.pack_into(form.offsetformat, view, form.offsetsize, page.offset)
    return view


def _spans(page: TiffPage) -> Iterator[tuple[int, int]]:
    """The bytes that the page needs."""
    form = page.parent.tiff
    lengths = page.databytecounts
    is_understated = (
        page.compression == COMPRESSION.NONE and 8 * sum(lengths) < page.size * page.bitspersample
    )
    if page.compression == COMPRESSION.OJPEG or is_understated or not all(lengths):
        yield 0, page.parent.filehandle.size
        return
    yield 0, 2 * form.offsetsize
    yield page.offset, form.tagnosize + (len(page.tags) + _SPARE_TAGS) * form.tagsize
    yield from ((tag.valueoffset, tag.valuebytecount) for tag in page.tags)
    yield from zip(page.dataoffsets, lengths, strict=False)
