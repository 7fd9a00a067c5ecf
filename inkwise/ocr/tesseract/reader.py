"""What both ways to run Tesseract share: its variables, and its limits on an image's size."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Literal

from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.reading import Line, Reading
from inkwise.ocr.tesseract.screens import without_screens
from inkwise.ocr.tesseract.tsv import reading_from_tsv

Extent = Literal["page", "line"]
SEGMENTATION_MODES: dict[Extent, int] = {"page": 3, "line": 7}
_LONGEST_SIDE = 32_000  # Tesseract's coordinates are 16-bit
_SHORTEST_SIDE = 8


class Tesseract(ABC):
    name = "tesseract"

    def __init__(self, lang: str, dictionary: bool = True) -> None:
        self.lang, self.languages = lang, tuple(lang.split("+"))
        # Reading a poor line again inverted doubles its cost, and would hide text left white on black.
        self.variables = {"invert_threshold": "0", "tessedit_do_invert": "0"}
        self.variables["preserve_interword_spaces"] = "1"  # else the plain text spaces every piece of a line
        if not dictionary:
            # The first two reach only the legacy engine; the LSTM loads its word lists unless told this.
            self.variables |= {"load_system_dawg": "0", "load_freq_dawg": "0", "lstm_use_matrix": "0"}

    def read(self, image: Array, extent: Extent = "page") -> Reading:
        height, width = image.shape[:2]
        if min(height, width) < _SHORTEST_SIDE:
            return Reading()
        if max(height, width) <= _LONGEST_SIDE:
            bounded = without_screens(image) if extent == "page" else image
            if bounded is None:
                return Reading()
            return reading_from_tsv(*self._recognize(bounded, SEGMENTATION_MODES[extent]))
        lines: list[Line] = []
        for top in range(0, height, _LONGEST_SIDE):
            for left in range(0, width, _LONGEST_SIDE):
                tile = self.read(image[Box(left, top, _LONGEST_SIDE, _LONGEST_SIDE).slices], extent)
                lines += tile.mapped(lambda box, x=left, y=top: box.moved(x, y)).lines  # type: ignore[misc]
        return Reading(lines=tuple(lines))

    def read_lines(self, strips: Sequence[Array]) -> list[Reading]:
        return [self.read(strip, "line") if strip.min() < strip.max() else Reading() for strip in strips]

    @property
    @abstractmethod
    def version(self) -> str: ...

    @abstractmethod
    def _recognize(self, image: Array, mode: int) -> tuple[str, str]:
        """Tesseract's table of words and its plain text, in the given page segmentation mode."""
