"""The scan of a stored page, decoded at the size for which its plan was made.

Release 1.0 drew some PDF pages coarser, and took a camera's preview for its image. Its rules are frozen here.
"""

from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

from inkwise.decode import signatures, tiff
from inkwise.decode.reader import read_page
from inkwise.decode.tiff_directories import page_directories
from inkwise.model.page import Page, Sizing

_RELEASE_1 = 1


def read_again(source: Path | bytes, index: int, sizing: Sizing | None, name: str | None = None) -> Page:
    """`sizing` is that of the page's report, or None if it has none yet."""
    if sizing != _RELEASE_1:
        return read_page(source, index, name)
    return replace(read_page(source, index, name, _decode_as_release_1), sizing=sizing)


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
        """It knew of no masks and no UserUnit."""
        found = layers.layers_of(page, images, PageStructure())
        dpi = layers.main_dpi(found) if found else layers.TYPESET_DPI
        is_typeset = (layers.covered_share(found) < 0.5 or dpi < 150) and layers.has_visible_text(page)
        return layers.TYPESET_DPI if is_typeset else dpi, 1

    return pages.read_page(file, index, name, measure)
