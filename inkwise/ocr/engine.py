"""The one interface to OCR."""

from abc import ABC, abstractmethod
from typing import Literal

from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.reading import Line, Reading, Word

Layout = Literal["page", "line"]
SEGMENTATION_MODES: dict[Layout, int] = {"page": 3, "line": 7}
_LONGEST_SIDE = 32_000  # Tesseract's coordinates are 16-bit
_SHORTEST_SIDE = 8


class Reader(ABC):
    """Safe to call from several threads. No resolution is passed on, so a false tag can't move a score."""

    def __init__(self, lang: str, dictionary: bool = True) -> None:
        self.lang = lang
        # Reading a poor line again inverted doubles its cost, and would hide text left white on black.
        self.variables = {"invert_threshold": "0", "tessedit_do_invert": "0"}
        if not dictionary:
            # The first two reach only the legacy engine; the LSTM loads its word lists unless told this.
            self.variables |= {"load_system_dawg": "0", "load_freq_dawg": "0", "lstm_use_matrix": "0"}

    def read(self, image: Array, layout: Layout = "page") -> Reading:
        """`image` is uint8, grey or RGB, of any size."""
        height, width = image.shape[:2]
        if min(height, width) < _SHORTEST_SIDE:
            return Reading()
        if max(height, width) <= _LONGEST_SIDE:
            return reading_from_tsv(self._tsv(image, layout))
        lines: list[Line] = []
        for top in range(0, height, _LONGEST_SIDE):
            for left in range(0, width, _LONGEST_SIDE):
                tile = self.read(image[Box(left, top, _LONGEST_SIDE, _LONGEST_SIDE).slices], layout)
                lines += tile.mapped(lambda box, x=left, y=top: box.moved(x, y)).lines  # type: ignore[misc]
        return Reading(lines=tuple(lines))

    @abstractmethod
    def _tsv(self, image: Array, layout: Layout) -> str:
        """Tesseract's table of words."""


def reading_from_tsv(table: str) -> Reading:
    lines: dict[tuple[str, ...], list[Word]] = {}
    for row in table.split("\n"):
        cells = row.split("\t", 11)
        if len(cells) == 12 and cells[0] == "5" and cells[11].strip():
            confidence = round(max(0, float(cells[10])) / 100, 3)
            word = Word(text=cells[11].strip(), box=Box(*map(int, cells[6:10])), confidence=confidence)
            lines.setdefault(tuple(cells[2:5]), []).append(word)
    paragraphs = {key: index for index, key in enumerate(dict.fromkeys(key[:2] for key in lines))}
    return Reading(
        lines=tuple(Line(words=tuple(words), paragraph=paragraphs[key[:2]]) for key, words in lines.items())
    )
