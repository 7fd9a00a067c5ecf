"""Splits a line into stretches at the places where all its readings agree. Most are single words."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from inkwise.model.scripts import is_unspaced
from inkwise.ocr.line_reading import Letter, LineReading

_MOST_WORDS = 3  # of a stretch; after so many it ends even if a reading has no space there


class Piece(NamedTuple):
    """One reading's letters and frames within a stretch."""

    letters: Sequence[Letter]
    frames: slice

    @property
    def text(self) -> str:
        return "".join(letter.text for letter in self.letters)


class Stretch(NamedTuple):
    pieces: list[Piece]  # one for each reading
    start: float  # where its first and its last letter were read, as shares of the line's length
    end: float
    is_joined: bool  # no space comes before it


def stretches(readings: Sequence[LineReading]) -> list[Stretch]:
    """Split a line into stretches, aligning each reading with the surest one letter by letter."""
    lead = max(readings, key=lambda reading: (reading.sure_letters, len(reading.text)))
    text, places = lead.text, [_places(lead.text, reading.text) for reading in readings]
    splits, words = [(0, 0)], 0
    for index in range(1, len(text)):
        if text[index] == " ":
            words += 1
            agree = (
                _is_at_a_space(one.text, *at[index : index + 2])
                for one, at in zip(readings, places, strict=True)
            )
            if words >= _MOST_WORDS or is_unspaced(text[index - 1 : index + 2]) or all(agree):
                splits, words = [*splits, (index, index + 1)], 0
        elif text[index - 1] != " " and _is_between_characters(text, index):
            splits, words = [*splits, (index, index)], 0
    found = []
    for (before, start), (end, _) in zip(splits, [*splits[1:], (len(text), 0)], strict=True):
        pieces = []
        for reading, at in zip(readings, places, strict=True):
            first = _past_gap(reading.text, at[before], at[start]) if start else 0
            pieces.append(_piece(reading, first, at[end] if end < len(text) else len(reading.text)))
        own = lead.letters[start:end]
        ends = (float(lead.places[own[0].first]), float(lead.places[own[-1].last])) if own else (0.0, 1.0)
        found.append(Stretch(pieces, *ends, is_joined=0 < before == start))
    return found


def _places(lead: str, other: str) -> list[int]:
    """Map each position between the letters of `lead` to the matching position in `other`."""
    places = [len(other)] * (len(lead) + 1)
    for block in Levenshtein.opcodes(lead, other):
        for index in range(block.src_start, block.src_end):
            places[index] = min(block.dest_start + index - block.src_start, block.dest_end)
    return places


def _is_at_a_space(text: str, start: int, end: int) -> bool:
    """Whether the span holds a space, or is empty and lies beside a space or at an end of the text."""
    return " " in text[start:end] or (
        start == end and (start in (0, len(text)) or " " in text[start - 1 : start + 1])
    )


def _past_gap(text: str, start: int, end: int) -> int:
    """Return where the next piece starts. A letter in place of the lead's space belongs to that piece."""
    return start + (text[start : start + 1] == " " and end > start)


def _is_between_characters(text: str, index: int) -> bool:
    """Whether unspaced text may be split here. A mark, or the stem of Thai's "am", stays with its letter."""
    pair = text[index - 1 : index + 1]
    return is_unspaced(pair) and unicodedata.category(pair[1])[0] != "M" and pair[1] not in "\u0e32\u0eb2"


def _piece(reading: LineReading, start: int, end: int) -> Piece:
    """Return those letters without outer spaces, and the frames between the letters on either side."""
    letters = reading.letters
    while start < end and letters[start].text == " ":
        start += 1
    while start < end and letters[end - 1].text == " ":
        end -= 1
    end = max(start, end)
    first = _between(letters, start) if start else 0
    last = _between(letters, end) if end < len(letters) else len(reading.places)
    return Piece(letters[start:end], slice(first, max(first, last)))


def _between(letters: Sequence[Letter], index: int) -> int:
    """The frame at which a stretch ends before this letter, or begins with it. A space belongs to neither."""
    if index >= len(letters) or letters[index - 1].text == " " or not index:
        return letters[index - 1].last + 1 if index else 0
    if letters[index].text == " ":
        return letters[index].first
    return (letters[index - 1].last + letters[index].first + 1) // 2
