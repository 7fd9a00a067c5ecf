"""Lines up several readings of a page, so that they can be compared line by line."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from inkwise.model.pixels import Array
from inkwise.model.reading import Line, Reading, Word
from inkwise.scoring.accuracy import WordScores


@dataclass(eq=False)
class AlignedLine:
    """A line of the page, and the words that each reading has there."""

    line: Line
    words: list[tuple[int, Word, float]] = field(default_factory=list)  # reading, word, chance


def line_up(readings: Sequence[Reading], scores: Sequence[WordScores]) -> list[AlignedLine]:
    """The first reading gives the order of the lines. The others add those that it lacks."""
    aligned: list[AlignedLine] = []
    for voter, (reading, counted) in enumerate(zip(readings, scores, strict=True)):
        chances = iter(counted.chances.tolist())
        known = list(aligned)
        boxes = np.array([row.line.box for row in known]).reshape(-1, 4)
        previous: AlignedLine | None = None
        for line in reading.lines:
            homes = [_home(word, known, boxes) for word in line.words]
            nearest = next((home for home in homes if home), None) or _insert(line, aligned, previous, voter)
            for word, home in zip(line.words, homes, strict=True):
                previous = nearest = home or nearest
                nearest.words.append((voter, word, next(chances)))
    return aligned


def _insert(line: Line, aligned: list[AlignedLine], previous: AlignedLine | None, voter: int) -> AlignedLine:
    """A line that no earlier reading has goes after the one before it in its own reading."""
    if voter and previous:
        line = line.model_copy(update={"paragraph": previous.line.paragraph})
    place = aligned.index(previous) + 1 if previous else 0
    aligned.insert(place, AlignedLine(line))
    return aligned[place]


def _home(word: Word, aligned: list[AlignedLine], boxes: Array) -> AlignedLine | None:
    """The line whose nearest word is level with this one."""
    x, y = word.box.x + word.box.w / 2, word.box.y + word.box.h / 2
    left, top, width, height = boxes.T
    around = (left - word.box.h <= x) & (x <= left + width + word.box.h) & (top <= y) & (y <= top + height)

    def offset(row: AlignedLine) -> float:
        if row.line.is_column:
            return abs(row.line.box.x + row.line.box.w / 2 - x)
        boxes = sorted((other.box for other in row.line.words), key=lambda box: abs(box.x + box.w / 2 - x))
        return abs(float(np.median([box.y + box.h / 2 for box in boxes[:3]])) - y)

    near = [aligned[index] for index in np.flatnonzero(around)]
    return min(near, key=offset) if near[1:] else next(iter(near), None)
