"""The words' places on a page that is level, flat, and read from left to right and downwards."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

import numpy as np

from inkwise.model.pixels import Array
from inkwise.model.reading import Line, Word
from inkwise.model.scripts import is_hangul, is_right_to_left, is_unspaced

_MOST_SLANT = 16  # degrees
_STIFFNESSES = (1e6, 1, 0.1, 0.01)  # of the bend, from a flat page to a limp one


class Place(NamedTuple):
    """A word's place. A sideways line has one, with its foot as `y` and its length as `size`."""

    left: float
    right: float
    y: float  # its middle
    size: float  # the height of its line's taller words
    words: tuple[Word, ...]
    line: int
    number: int  # within its line


def levelled(lines: Sequence[Line]) -> tuple[list[list[Place]], list[Place]]:
    """The words of each level line from the left, and the lines that are set sideways."""
    lines = sorted(lines, key=lambda line: (line.box.y, line.box.x, line.text))
    boxes = _boxes(lines)
    is_sideways = [_is_sideways(line, box) for line, box in zip(lines, boxes, strict=True)]
    level = [number for number in range(len(lines)) if not is_sideways[number]] or range(len(lines))
    unit = float(np.median(np.concatenate([boxes[number][:, 2:].min(axis=1) for number in level])))
    flat = _Flattening([boxes[number][:, :2] for number in level], unit)
    rows, sideways = [], []
    flattened = np.split(flat.boxes(np.concatenate(boxes)), np.cumsum(list(map(len, boxes)))[:-1])
    for number, (line, box) in enumerate(zip(lines, flattened, strict=True)):
        x, y, width, height = box.T
        if is_sideways[number]:
            left, right, foot = min(x - width / 2), max(x + width / 2), max(y + height / 2)
            sideways.append(
                Place(left, right, foot, max(y + height / 2) - min(y - height / 2), line.words, number, 0)
            )
            continue
        size = float(np.percentile(height, 75))
        middles = [median(y[max(0, at - 2) : at + 3].tolist()) for at in range(len(y))]
        ends = zip((x - width / 2).tolist(), (x + width / 2).tolist(), middles, line.words, strict=True)
        places = (
            Place(left, right, middle, size, (word,), number, at)
            for at, (left, right, middle, word) in enumerate(ends)
        )
        rows.append(sorted(places, key=lambda place: place.left + place.right))
    return _with_upright_margins(rows, sideways)


def _boxes(lines: Sequence[Line]) -> list[Array]:
    """Each word's middle, width and height. Vertical writing is turned, and Persian is mirrored."""
    text = "".join(line.text for line in lines)
    in_columns = sum(
        len(line.text)
        for line in lines
        if line.is_column and (is_unspaced(line.text) or is_hangul(line.text))
    )
    is_vertical, is_mirrored = 2 * in_columns > len(text), is_right_to_left(text)
    found = []
    for line in lines:
        left, top, width, height = np.array([word.box for word in line.words], float).T
        x, y, width, height = left + width / 2, top + height / 2, width.clip(1), height.clip(1)
        found.append(
            np.c_[y, -x, height, width] if is_vertical else np.c_[-x if is_mirrored else x, y, width, height]
        )
    return found


def _is_sideways(line: Line, box: Array) -> bool:
    width, height = (box[:, :2] + box[:, 2:] / 2).max(axis=0) - (box[:, :2] - box[:, 2:] / 2).min(axis=0)
    return len(line.text) > 2 and bool(height > 1.5 * width)


class _Flattening:
    """A rotation that brings rows in line, and then a smooth bend fitted to the words of each line."""

    def __init__(self, lines: list[Array], unit: float) -> None:
        points = np.concatenate(lines)
        self._middle = points.mean(axis=0)
        self._reach = max(float(np.ptp(points, axis=0).max()) / 2, unit)
        self._angle = _slant(points, unit)
        turned, counts = self._turned(points), list(map(len, lines))
        values = np.c_[turned[:, 1], self._terms(turned)]
        means = np.add.reduceat(values, np.cumsum([0, *counts[:-1]])) / np.c_[counts]
        within = values - np.repeat(means, counts, axis=0)
        rises, terms = within[:, 0], within[:, 1:]
        bends = [_bend(terms, rises, stiffness, unit) for stiffness in _STIFFNESSES]
        # Descenders tilt short lines, so a bend must prove itself on whole rows.
        self._bend = max(bends, key=lambda bend: _in_line(values[:, 0] - values[:, 1:] @ bend, unit))

    def boxes(self, boxes: Array) -> Array:
        middles = self.points(boxes[:, :2])
        step = self.points(boxes[:, :2] + (1, 0)) - middles
        # The upright box of a slanted word is taller than the word.
        height = (boxes[:, 3] - boxes[:, 2] * np.abs(step[:, 1])).clip(boxes[:, 3] / 4)
        width = (boxes[:, 2] - height * np.abs(step[:, 1])).clip(boxes[:, 2] / 2)
        return np.column_stack([middles, width, height])

    def points(self, points: Array) -> Array:
        turned = self._turned(points)
        turned[:, 1] -= self._terms(turned) @ self._bend
        return turned

    def _turned(self, points: Array) -> Array:
        cos, sin = np.cos(self._angle), np.sin(self._angle)
        return np.asarray((points - self._middle) @ np.array([[cos, -sin], [sin, cos]]))

    def _terms(self, points: Array) -> Array:
        x, y = (points / self._reach).T
        return np.column_stack([x**across * y**down for across in (1, 2, 3) for down in (0, 1, 2)])


def _bend(terms: Array, rises: Array, stiffness: float, unit: float) -> Array:
    weights = np.ones(len(rises))
    for _ in range(3):  # a word that the detector took from the next line loses its say
        weighted = terms.T * weights
        bend: Array = np.linalg.solve(weighted @ terms + stiffness * np.eye(len(weighted)), weighted @ rises)
        weights = 1 / (1 + (3 * (rises - terms @ bend) / unit) ** 2)
    return bend


def _slant(points: Array, unit: float) -> float:
    """The angle that brings the most words in line. A few of them can't tilt a page far."""
    angles = np.radians(np.linspace(-_MOST_SLANT, _MOST_SLANT, 10 * _MOST_SLANT + 1))
    pairs = [_in_line(points @ np.array([-np.sin(angle), np.cos(angle)]), unit) for angle in angles]
    return float(angles[np.argmax(np.array(pairs) - np.abs(np.degrees(angles)) / 2)])


def _in_line(heights: Array, unit: float) -> float:
    """How many pairs of words stand at one height."""
    heights = np.sort(heights)
    within = np.searchsorted(heights, heights + unit * np.array([[0.15], [0.3], [0.45]]))
    return float(np.sum(within.mean(axis=0) - np.arange(len(heights))))


def _with_upright_margins(
    rows: list[list[Place]], sideways: list[Place]
) -> tuple[list[list[Place]], list[Place]]:
    """Shears the places so that the margins, which lean and converge on a photo, are upright."""
    samples = [np.zeros((0, 3))]
    for ends in (
        [(row[0].left, row[0].y, row[0].size) for row in rows],
        [(row[-1].right, row[-1].y, row[-1].size) for row in rows],
    ):
        x, y, size = np.array(ends).reshape(-1, 3).T
        across, down = x - x[:, None], y - y[:, None]
        upper, lower = np.nonzero((down > size) & (down < 6 * size) & (np.abs(across) < down / 4))
        samples.append(np.c_[x[upper], across[upper, lower], down[upper, lower]])
    x, across, down = np.concatenate(samples).T
    lean, spread = np.zeros(2), float(np.abs(x).max(initial=1))
    terms = np.c_[down, down * x / spread]
    for _ in range(10 if len(x) >= 20 else 0):  # least absolute errors, which indents don't move
        weighted = terms.T / np.abs(across - terms @ lean).clip(1)
        lean = np.linalg.solve(weighted @ terms + np.mean(down**2) * np.eye(2), weighted @ across)

    def moved(place: Place) -> Place:
        scale = float(np.exp(np.clip(-lean[1] * place.y / spread, -1, 1)))
        left, right = ((end - float(lean[0]) * place.y) * scale for end in place[:2])
        return place._replace(left=left, right=right)

    return [list(map(moved, row)) for row in rows], list(map(moved, sideways))
