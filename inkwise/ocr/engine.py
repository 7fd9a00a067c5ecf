"""The one interface to OCR."""

from typing import Literal, Protocol

from inkwise.model.pixels import Array
from inkwise.model.reading import Reading

Extent = Literal["page", "line"]


class Engine(Protocol):
    """Safe to call from several threads. No resolution is passed on, so a false tag can't move a score."""

    @property
    def name(self) -> str: ...

    @property
    def version(self) -> str: ...

    @property
    def languages(self) -> tuple[str, ...]:
        """That it was opened for, as Tesseract's codes."""

    def read(self, image: Array, extent: Extent = "page") -> Reading:
        """`image` is uint8, grey or RGB, of any size."""
