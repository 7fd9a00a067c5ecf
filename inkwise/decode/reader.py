"""Any file to Pages. The content decides the format, never the name."""

import io
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO, Protocol

from inkwise.decode import raster, signatures, tiff
from inkwise.decode.damage import decoding
from inkwise.model.errors import InputError
from inkwise.model.limits import Limits
from inkwise.model.page import Page, printable_name

Decoder = Callable[[BinaryIO, int, str], Page | None]


class _Format(Protocol):
    def count_pages(self, file: BinaryIO) -> int: ...
    def read_page(self, file: BinaryIO, index: int, name: str) -> Page: ...


def count_pages(source: Path | bytes) -> int:
    """Counts the pages from the headers. Damage inside a page shows only when that page is read."""
    with _opened(source) as (_, _, count):
        return count


def read_page(
    source: Path | bytes, index: int = 0, name: str | None = None, decode: Decoder | None = None
) -> Page:
    """Page `index`, counted from 0. `name` is for the report, and is by default the file's own.

    `decode` is tried before the format's own decoder.
    """
    if name is None:
        name = source.name if isinstance(source, Path) else ""
    with _opened(source) as (file, file_format, count):
        if not 0 <= index < count:
            raise InputError(f"there is no page {index + 1}: the file has {count}")
        name = printable_name(name)
        page = (decode and decode(file, index, name)) or file_format.read_page(file, index, name)
    return replace(page, number=index + 1)


@contextmanager
def _opened(source: Path | bytes) -> Iterator[tuple[BinaryIO, _Format, int]]:
    with _open_file(source) if isinstance(source, Path) else io.BytesIO(source) as file, decoding():
        file_format = _format_of(file.read(1024))
        count = file_format.count_pages(file)
        Limits().check_pages(count)
        yield file, file_format, count


def _open_file(path: Path) -> BinaryIO:
    try:
        if not stat.S_ISREG(path.stat().st_mode):  # opening a pipe would wait for ever
            raise InputError("it is a folder or a device, not a file")
        return path.open("rb")
    except OSError as error:
        raise InputError(f"the file can't be opened: {error.strerror}") from None


def _format_of(head: bytes) -> _Format:
    if not head:
        raise InputError("the file is empty (0 bytes); copy or scan it again")
    if head.startswith(signatures.TIFF):
        return tiff
    if signatures.is_pdf(head):
        from inkwise.decode.pdf import pages  # slow to import

        return pages
    return raster
