"""A decoded page."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from inkwise.model.pixels import Array


@dataclass(frozen=True)
class Page:
    """uint8 pixels, grey or RGB, with square pixels and the orientation tag applied."""

    pixels: Array
    dpi: float | None = None  # as the file states it; the pipeline judges whether it fits the type
    name: str = ""  # the source's file name, without its folder
    scanner_tags: Mapping[str, str] = field(default_factory=dict)  # Make, Model, DateTime, Artist


def printable_name(name: str) -> str:
    """File names on old shares are not always UTF-8, and a report must be."""
    return name.encode(errors="surrogateescape").decode(errors="replace")
