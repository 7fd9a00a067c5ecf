"""Tesseract's reading of the whole page, shared out among the lines as one more reading of each."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from inkwise.imaging.polygons import corners
from inkwise.model.reading import Reading, Word
from inkwise.model.segmentation import PageLine
from inkwise.ocr.line_reading import LineReading
from inkwise.ocr.tesseract.engine import as_line_reading

_SURE = 0.75  # the confidence of a word that shows a line to be there


def by_line(
    page: Reading, lines: Sequence[PageLine], lang: str
) -> tuple[dict[PageLine, LineReading], list[PageLine]]:
    """Return the page's reading of each line, and rough lines for the words that the detector missed."""
    boxes = np.array([line.box for line in lines]).reshape(-1, 4)
    placed: dict[PageLine, list[tuple[Word, float, float]]] = {}
    missed: list[PageLine] = []
    for row in page.lines:
        places = [_place(word, lines, boxes) for word in row.words]
        for word, place in zip(row.words, places, strict=True):
            if place:
                placed.setdefault(place[0], []).append((word, *place[1:]))
        for is_placed, pairs in groupby(zip(row.words, places, strict=True), key=lambda pair: bool(pair[1])):
            words = [
                word for word, _ in pairs if word.confidence >= _SURE and any(map(str.isalnum, word.text))
            ]
            if words and not is_placed:
                missed.append(_line_along(words, len(lines) + len(missed), page.turn))
    return {line: as_line_reading(words, lang) for line, words in placed.items()}, missed


def _place(word: Word, lines: Sequence[PageLine], boxes: np.ndarray) -> tuple[PageLine, float, float] | None:
    """The line whose middle is nearest, and the word's ends as shares of that line."""
    middle = corners(word.box).mean(axis=0)
    near = np.flatnonzero(((boxes[:, :2] <= middle) & (middle <= boxes[:, :2] + boxes[:, 2:])).all(axis=1))
    found = []
    for line in (lines[index] for index in near.tolist()):
        along, down = line.places(np.array([middle, *corners(word.box)])).T
        offset = abs(down[0] + (line.ascent - line.descent) / 2) / line.thickness
        if offset < 0.5:
            found.append((offset, line, along.min() / line.length, along.max() / line.length))
    return min(found, key=lambda one: one[0])[1:] if found else None


def _line_along(words: Sequence[Word], id: int, turn: int) -> PageLine:
    along = np.array([np.cos(np.radians(turn)), -np.sin(np.radians(turn))]).round()
    boxes = np.array([word.box for word in words], float)
    middles, lengths = boxes[:, :2] + boxes[:, 2:] / 2, boxes[:, 2:] @ abs(along)
    thickness = max(4.0, float((boxes[:, 2:] @ (1 - abs(along))).max()))
    first, last = (int(pick(middles @ along)) for pick in (np.argmin, np.argmax))
    reaches = [-lengths[first] - thickness, lengths[last] + thickness]
    ends = middles[[first, last]] + np.outer(reaches, along / 2)
    return PageLine(id, ends, 0.65 * thickness, 0.65 * thickness)
