"""Lines up several readings of a page, so that they can be compared line by line."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.reading import Line, Reading, Word
from inkwise.scoring.accuracy import WordScores

Scored = tuple[Word, float]  # with its chance of being right
_INSET = 0.2  # Tesseract's boxes spill into their neighbours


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


def stretches(row: AlignedLine) -> list[dict[int, list[Scored]]]:
    """The line from left to right, split where no reading has a word. Each part has each reading's words."""
    found: list[dict[int, list[Scored]]] = []
    end = -np.inf
    for reader, word, chance in sorted(row.words, key=lambda entry: _core(entry[1].box)):
        left, right = _core(word.box)
        if left > end:
            found.append({})
        end = max(end, right)
        found[-1].setdefault(reader, []).append((word, chance))
    return found


def _core(box: Box) -> tuple[float, float]:
    inset = min(_INSET * box.w, box.h)
    return box.x + inset, box.right - inset


def _insert(line: Line, aligned: list[AlignedLine], previous: AlignedLine | None, voter: int) -> AlignedLine:
    """A line that no earlier reading has follows its neighbour in its own reading, or else on the page."""
    box = line.box
    if voter and not line.is_column and not (previous and _follows(box, previous.line.box)):
        previous = _preceding(box, aligned)
    if voter and previous:
        line = line.model_copy(update={"paragraph": previous.line.paragraph})
    place = aligned.index(previous) + 1 if previous else 0
    aligned.insert(place, AlignedLine(line))
    return aligned[place]


def _follows(box: Box, other: Box) -> bool:
    """As the next line of a paragraph does."""
    return (
        abs(box.x - other.x) < 4 * box.h and 0.5 * box.h < box.y - other.y < 1.8 * box.h and box.w > 8 * box.h
    )


def _preceding(box: Box, aligned: list[AlignedLine]) -> AlignedLine | None:
    """The cell to its left; or the last cell of the nearest row above it; or none."""
    boxes = {row: row.line.box for row in aligned}

    def level_with(one: Box) -> list[AlignedLine]:
        return [
            row
            for row, other in boxes.items()
            if abs(other.y + other.h / 2 - one.y - one.h / 2) < 0.5 * min(one.h, other.h)
        ]

    if box.w <= 12 * box.h and (left := [row for row in level_with(box) if boxes[row].x < box.x]):
        return max(left, key=lambda row: boxes[row].x)
    above = [row for row, other in boxes.items() if other.y + other.h / 2 < box.y]
    over = [row for row in above if boxes[row].x < box.right and box.x < boxes[row].right] or above
    if not over:
        return None
    nearest = max(over, key=lambda row: boxes[row].y)
    beside, place = level_with(boxes[nearest]), aligned.index(nearest)
    while aligned[place + 1 : place + 2] and aligned[place + 1] in beside:
        place += 1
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
