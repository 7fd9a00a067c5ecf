"""The scan of a stored page, decoded at the size for which its plan was made.

Release 1.0 drew some PDF pages coarser, and took a camera's preview for its image. Its rules are frozen here.
"""

from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from inkwise.decode import signatures, tiff
from inkwise.decode.reader import read_page
from inkwise.decode.tiff_directories import page_directories
from inkwise.model.errors import InputError
from inkwise.model.older_reports import UNRECORDED_SIZE
from inkwise.model.page import Page


def read_again(
    source: Path | bytes, index: int, size: tuple[int, int] | None, name: str | None = None
) -> Page:
    """`size` is the one that was stored with the page, or None if it has no result yet."""
    if size is None:
        return read_page(source, index, name)
    with suppress(InputError):  # by today's rules it may be too large
        if size != UNRECORDED_SIZE and (page := read_page(source, index, name)).size == size:
            return page
    page = read_page(source, index, name, _decode_as_release_1)
    return page if size in (page.size, UNRECORDED_SIZE) else read_page(source, index, name)


def _decode_as_release_1(file: BinaryIO, index: int, name: str) -> Page | None:
    file.seek(0)
    head = file.read(1024)
    if head.startswith(signatures.TIFF):
        directory = page_directories(file)[index]
        return tiff.read_directory(file, directory._replace(image_offset=directory.offset), name)
    return _pdf_page(file, index, name) if signatures.is_pdf(head) else None


def _pdf_page(file: BinaryIO, index: int, name: str) -> Page:
    from inkwise.decode.pdf import layers, pages  # slow to import
    from inkwise.decode.pdf.structure import PageStructure

    def measure(page: Any, images: list[Any], _structure: PageStructure) -> tuple[float, float]:
        """Release 1.0 ignored masks and UserUnit."""
        found = layers.layers_of(page, images, PageStructure())
        dpi = layers.main_dpi(found) if found else layers.TYPESET_DPI
        is_typeset = (layers.covered_share(found) < 0.5 or dpi < 150) and layers.has_visible_text(page)
        return layers.TYPESET_DPI if is_typeset else dpi, 1

    return pages.read_page(file, index, name, measure)
