"""A decoded page."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from inkwise.model.pdf_facts import PdfFacts
from inkwise.model.pixels import Array
from inkwise.model.sampling import DpiGuess, guess_for

_SOFTWARE_DEFAULTS = (72, 96)  # the dpi that a program writes when it doesn't know


@dataclass(frozen=True)
class Page:
    """uint8 pixels, grey or RGB, with square pixels and the orientation tag applied."""

    pixels: Array
    dpi: float | None = None  # as the file states it; the pipeline judges whether it fits the type
    name: str = ""  # the source's file name, without its folder
    scanner_tags: Mapping[str, str] = field(default_factory=dict)  # Make, Model, DateTime, Artist
    number: int = 1  # within its file
    oblong_size: tuple[int, int] | None = None  # width and height in the file, if its pixels were not square
    pdf: PdfFacts | None = None  # of a page of a PDF
    usual_dpi: float | None = None  # what is assumed for its document's scans of this size

    @property
    def size(self) -> tuple[int, int]:
        """Width and height."""
        return self.pixels.shape[1], self.pixels.shape[0]

    @property
    def states_its_dpi(self) -> bool:
        return self.dpi is not None and round(self.dpi) not in _SOFTWARE_DEFAULTS

    def guessed_by(self, guesses: Iterable[DpiGuess]) -> "Page":
        return replace(self, usual_dpi=guess_for(self.size, guesses))


def printable_name(name: str) -> str:
    """The name as valid Unicode. File names on old shares are not always UTF-8."""
    return name.encode(errors="surrogateescape").decode(errors="replace")
