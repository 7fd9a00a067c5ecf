"""Votes one text out of several readings of a page."""

from collections.abc import Sequence

import numpy as np

from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading, Word
from inkwise.scoring.accuracy import WordScores, letter_count, parts
from inkwise.scoring.alignment import AlignedLine, line_up

_LEAST_CHANCE = 0.5  # a less likely word costs more accuracy than it adds
_INSET = 0.2  # Tesseract's boxes spill into their neighbours


def vote(readings: Sequence[Reading], scores: Sequence[WordScores]) -> Reading:
    lines = ((_elect(row, len(readings)), row.line.paragraph) for row in line_up(readings, scores))
    return Reading(lines=tuple(Line(words=words, paragraph=paragraph) for words, paragraph in lines if words))


def _elect(row: AlignedLine, voters: int) -> tuple[Word, ...]:
    """Splits the line where no reading has a word, and takes the likeliest reading of each stretch."""
    stretches: list[dict[int, list[tuple[Word, float]]]] = []
    end = -np.inf
    if row.line.is_column or any(word.joined for word in row.line.words):
        return _elect_whole(row, voters)
    for voter, word, chance in sorted(row.words, key=lambda entry: _span(entry[1].box)):
        left, right = _span(word.box)
        if left > end:
            stretches.append({})
        end = max(end, right)
        stretches[-1].setdefault(voter, []).append((word, chance))
    elected: list[Word] = []
    for stretch in stretches:
        best = max(stretch.values(), key=_merit)
        is_punctuation = not any(parts(word.text) for word, _ in best)
        if 2 * len(stretch) > voters or (_merit(best) > 0 and not is_punctuation):
            elected += (word for word, _ in best)
    return tuple(_in_written_order(elected, row.line))


def _elect_whole(row: AlignedLine, voters: int) -> tuple[Word, ...]:
    """A line without spaces has no gaps at which every reading can be cut."""
    readings: dict[int, list[tuple[Word, float]]] = {}
    for voter, word, chance in row.words:
        readings.setdefault(voter, []).append((word, chance))
    best = max(readings.values(), key=_merit, default=[])
    return tuple(word for word, _ in best) if 2 * len(readings) > voters or _merit(best) > 0 else ()


def _merit(words: list[tuple[Word, float]]) -> float:
    """By the letter, so that a word gains nothing by being split."""
    return sum((chance - _LEAST_CHANCE) * letter_count(word) for word, chance in words)


def _span(box: Box) -> tuple[float, float]:
    return box.x + _INSET * box.w, box.right - _INSET * box.w


def _in_written_order(words: list[Word], line: Line) -> list[Word]:
    runs_leftwards = line.words[0].box.x > line.words[-1].box.right
    return words[::-1] if runs_leftwards else words
