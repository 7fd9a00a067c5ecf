"""Other texts that a reading nearly gave: those with its second choice of a letter or two."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from inkwise.ocr.line_reading import LineReading
from inkwise.reading.alignment import Piece

_NEARLY = 0.01  # the least probability of a second choice
_MOST_EDITS = 7


class _Edit(NamedTuple):
    chance: float
    start: int
    end: int
    text: str


def near_spellings(reading: LineReading, piece: Piece) -> list[str]:
    """Return the spellings that are one or two edits from a piece, the likeliest first."""
    edits = sorted(_edits(reading, piece), reverse=True)[:_MOST_EDITS]
    pairs = (pair for pair in combinations(edits, 2) if pair[0].start != pair[1].start)
    ways = sorted(
        [*((edit,) for edit in edits), *pairs], key=lambda way: -np.prod([edit.chance for edit in way])
    )
    spellings = []
    for way in ways:
        text = piece.text
        for edit in sorted(way, key=lambda edit: -edit.start):
            text = text[: edit.start] + edit.text + text[edit.end :]
        spellings.append(" ".join(text.split()))
    return spellings


def _edits(reading: LineReading, piece: Piece) -> set[_Edit]:
    """Return the replacements, deletions and insertions of a letter that the reading finds possible."""
    frames = reading.probabilities[piece.frames]
    best: dict[tuple[int, int, str], float] = {}
    firsts = np.array([letter.first for letter in piece.letters]) - piece.frames.start
    for frame, column in np.argwhere(frames[:, 1:] > _NEARLY).tolist():
        text = reading.alphabet.text_of(reading.codes[column + 1])
        after = int(np.searchsorted(firsts, frame, "right"))
        is_within = after > 0 and frame + piece.frames.start <= piece.letters[after - 1].last
        if text and all(text != letter.text for letter in piece.letters[max(0, after - 1) : after + 1]):
            key = after - is_within, after, text
            best[key] = max(best.get(key, 0), float(frames[frame, column + 1]))
    for index, letter in enumerate(piece.letters):
        if (blank := float(reading.probabilities[letter.first : letter.last + 1, 0].min())) > _NEARLY:
            best[index, index + 1, ""] = blank
    return {_Edit(chance, *key) for key, chance in best.items()}
