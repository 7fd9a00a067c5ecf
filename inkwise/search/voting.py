"""Votes one text out of several readings of a page."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from inkwise.geometry import Array, Box
from inkwise.ocr.reading import Line, Reading, Word
from inkwise.search.accuracy import Tally, parts

_LEAST_CHANCE = 0.5  # a less likely word costs more accuracy than it adds
_INSET = 0.2  # Tesseract's boxes spill into their neighbours


@dataclass(eq=False)
class _Slot:
    """A line of the page, and the words that each reading has there."""

    line: Line
    words: list[tuple[int, Word, float]] = field(default_factory=list)


def vote(readings: Sequence[Reading], tallies: Sequence[Tally]) -> Reading:
    """The first reading gives the order of the lines. The others mend them, and add those that it lacks."""
    slots: list[_Slot] = []
    for voter, (reading, counted) in enumerate(zip(readings, tallies, strict=True)):
        chances = iter(counted.chances.tolist())
        known = list(slots)
        boxes = np.array([slot.line.box for slot in known]).reshape(-1, 4)
        previous: _Slot | None = None
        for line in reading.lines:
            homes = [_home(word, known, boxes) for word in line.words]
            nearest = next((home for home in homes if home), None) or _insert(line, slots, previous, voter)
            for word, home in zip(line.words, homes, strict=True):
                previous = nearest = home or nearest
                nearest.words.append((voter, word, next(chances)))
    lines = ((_elect(slot, len(readings)), slot.line.paragraph) for slot in slots)
    return Reading(lines=tuple(Line(words=words, paragraph=paragraph) for words, paragraph in lines if words))


def _insert(line: Line, slots: list[_Slot], previous: _Slot | None, voter: int) -> _Slot:
    """A line that no earlier reading has goes after the one before it in its own reading."""
    if voter and previous:
        line = line.model_copy(update={"paragraph": previous.line.paragraph})
    place = slots.index(previous) + 1 if previous else 0
    slots.insert(place, _Slot(line))
    return slots[place]


def _home(word: Word, slots: list[_Slot], boxes: Array) -> _Slot | None:
    """The line whose nearest word is level with this one."""
    x, y = word.box.x + word.box.w / 2, word.box.y + word.box.h / 2
    left, top, width, height = boxes.T
    around = (left - word.box.h <= x) & (x <= left + width + word.box.h) & (top <= y) & (y <= top + height)

    def offset(slot: _Slot) -> float:
        boxes = sorted((other.box for other in slot.line.words), key=lambda box: abs(box.x + box.w / 2 - x))
        return abs(float(np.median([box.y + box.h / 2 for box in boxes[:3]])) - y)

    near = [slots[index] for index in np.flatnonzero(around)]
    return min(near, key=offset) if near[1:] else next(iter(near), None)


def _elect(slot: _Slot, voters: int) -> tuple[Word, ...]:
    """Splits the line where no reading has a word, and takes the likeliest reading of each stretch."""
    stretches: list[dict[int, list[tuple[Word, float]]]] = []
    end = -np.inf
    for voter, word, chance in sorted(slot.words, key=lambda entry: _span(entry[1].box)):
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
    return tuple(_in_written_order(elected, slot.line))


def _merit(words: list[tuple[Word, float]]) -> float:
    """By the letter, so that a word gains nothing by being split."""
    return sum((chance - _LEAST_CHANCE) * len("".join(parts(word.text))) for word, chance in words)


def _span(box: Box) -> tuple[float, float]:
    return box.x + _INSET * box.w, box.right - _INSET * box.w


def _in_written_order(words: list[Word], line: Line) -> list[Word]:
    runs_leftwards = line.words[0].box.x > line.words[-1].box.right
    return words[::-1] if runs_leftwards else words
