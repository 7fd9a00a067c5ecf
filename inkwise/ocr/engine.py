"""What an OCR engine is. To add one, write a file with an `Engine`, and list it in `registry.py`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from inkwise.model.pixels import Array
from inkwise.ocr.line_reading import LineReading


class Recognizer(Protocol):
    """Reads lines. It is safe to call from several threads, and each reading says what it can write."""

    @property
    def version(self) -> str: ...

    @property
    def height(self) -> int:
        """The height of the strips that it takes, in pixels."""

    @property
    def margin(self) -> float:
        """The margin that it needs above and below a line's ink, as a share of the line's thickness."""

    @property
    def sees_colour(self) -> bool: ...

    def read(self, strips: Sequence[Array]) -> list[LineReading]:
        """Each strip is uint8, grey or if it sees colour RGB, with dark type on a lighter ground."""


class Request(NamedTuple):
    lang: str  # Tesseract's codes, joined by +
    in_columns: bool = False  # the strips are columns of characters, turned anticlockwise
    reader: str = "tesserocr"  # the option of that name


class Calibration(NamedTuple):
    """How much an engine's likelihoods count when a word is chosen. `benchmarks.calibrate` fits it."""

    bias: float  # added to every text's score when this engine has read the line
    weight: float  # against a text, times the logarithm of one plus its loss
    on_sure_lines: float  # further weight, times the engine's confidence in the line


@dataclass(frozen=True)
class Engine:
    name: str
    reads: Callable[[str], bool]  # whether it knows the languages of a `lang`
    open: Callable[[Request], Recognizer]
    calibration: Calibration
