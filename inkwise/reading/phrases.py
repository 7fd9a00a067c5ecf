"""Splits lines into sure phrases and doubtful ones, so that the slower engines read only the latter."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from inkwise.model.segmentation import PageLine
from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.line_reading import LineReading
from inkwise.reading.alignment import Stretch, stretches
from inkwise.reading.line_ink import LineInk

_SURE = 0.9  # the confidence of every letter of a sure word
_FEWEST_LETTERS = 7  # of a sure phrase; fewer are not worth a split


class Phrase(NamedTuple):
    line: PageLine  # a part of a line, with that line's id
    readings: list[LineReading]
    is_sure: bool


def phrases(line: PageLine, readings: Sequence[LineReading], ink: LineInk, lexicon: Lexicon) -> list[Phrase]:
    """Split a line. A sure word is known, read alike by all, and no name, which may lack its accents."""
    if not any(reading.text for reading in readings):
        return [Phrase(line, list(readings), is_sure=False)]
    runs: list[tuple[bool, list[Stretch]]] = []
    for is_sure, group in groupby(stretches(readings), key=lambda stretch: _is_sure(stretch, lexicon)):
        run = list(group)
        is_sure = is_sure and sum(len(stretch.pieces[0].letters) for stretch in run) >= _FEWEST_LETTERS
        if runs and runs[-1][0] == is_sure:
            runs[-1][1].extend(run)
        else:
            runs.append((is_sure, run))
    if not runs[1:]:
        return [Phrase(line, list(readings), runs[0][0])]
    gaps = (ink.gap_between(before[-1].end, after[0].start) for (_, before), (_, after) in pairwise(runs))
    edges = [0, *gaps, 1]
    if any(end <= start for start, end in pairwise(edges)):
        return [Phrase(line, list(readings), is_sure=False)]
    found = []
    for (is_sure, run), (start, end) in zip(runs, pairwise(edges), strict=True):
        frames = (
            slice(first.frames.start, last.frames.stop)
            for first, last in zip(run[0].pieces, run[-1].pieces, strict=True)
        )
        parts = [reading.part(some, start, end) for reading, some in zip(readings, frames, strict=True)]
        found.append(Phrase(line.part(start * line.length, end * line.length), parts, is_sure))
    return found


def _is_sure(stretch: Stretch, lexicon: Lexicon) -> bool:
    text = stretch.pieces[0].text
    word = text.removesuffix(",")
    return (
        all(piece.text == text for piece in stretch.pieces)
        and word.isalpha()
        and word.islower()
        and min(letter.confidence for piece in stretch.pieces for letter in piece.letters) >= _SURE
        and lexicon.knows(word)
    )
