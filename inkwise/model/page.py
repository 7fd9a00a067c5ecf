"""A decoded page."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from inkwise.model.pdf_facts import PdfFacts
from inkwise.model.pixels import Array

# The release whose rules give a page its size in pixels. 1 drew some PDF pages coarser, and took a camera's
# preview for its image. A stored plan's zones fit only at the size for which it was made.
Sizing = Literal[1, 2]


@dataclass(frozen=True)
class Page:
    """uint8 pixels, grey or RGB, with square pixels and the orientation tag applied."""

    pixels: Array
    dpi: float | None = None  # as the file states it; the pipeline judges whether it fits the type
    name: str = ""  # the source's file name, without its folder
    scanner_tags: Mapping[str, str] = field(default_factory=dict)  # Make, Model, DateTime, Artist
    number: int = 1  # within its file
    sizing: Sizing = 2
    oblong_size: tuple[int, int] | None = None  # width and height in the file, if its pixels were not square
    pdf: PdfFacts | None = None  # of a page of a PDF


def printable_name(name: str) -> str:
    """File names on old shares are not always UTF-8, and a report must be."""
    return name.encode(errors="surrogateescape").decode(errors="replace")
