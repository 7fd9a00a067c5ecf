"""Measures a line's baseline on the delivered image, since not every engine reports one."""

import numpy as np

from inkwise.geometry.affine import Turn
from inkwise.imaging.colour import to_grey
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.reading import Line
from inkwise.model.scripts import advance

_SQUARE_DESCENT = 0.1  # of its height
_STRETCH = 3  # line heights; over so few letters a line is level, and most of them have no descender


def baseline(line: Line, image: Array, turn: int) -> Array:
    """The baseline's two ends, left first. For a vertical line it is the centre line, top first."""
    upright = Turn(Box.of(image), turn)
    level = Line(words=tuple(word.model_copy(update={"box": upright.box(word.box)}) for word in line.words))
    box = level.box
    if level.is_column:
        return upright.points_back(np.array([(box.x + box.w / 2, y) for y in (box.y, box.bottom)]))
    feet: list[tuple[float, float]] = []
    for word, placed in zip(line.words, level.words, strict=True):
        if advance(word.text[:1]) > 1:  # a square character has level strokes at any height
            feet.append((placed.box.x + placed.box.w / 2, placed.box.bottom - _SQUARE_DESCENT * placed.box.h))
        elif word.box.area and any(map(str.isalnum, word.text)):
            ink = to_grey(Turn(word.box, turn).pixels(image[word.box.slices])) < 128
            feet += _feet(ink, placed.box)
    slope, height = _fitted(np.array(feet)) if feet else (0.0, float(box.bottom))
    ends = [(x, np.clip(height + slope * x, box.y, box.bottom)) for x in (box.x, box.right)]
    return upright.points_back(np.array(ends, float))


def _feet(ink: Array, box: Box) -> list[tuple[float, float]]:
    """Points on the baseline: in each part of a word, the row of its lower half where ink thins most."""
    feet, x = [], box.x
    for stretch in np.array_split(ink, max(1, box.w // (_STRETCH * box.h)), axis=1):
        rows = np.pad(stretch.sum(axis=1), (0, 2))
        falls = (rows[:-2] - rows[2:] + rows[:-2] - rows[1:-1])[box.h // 2 :]
        if falls.max() > 0:
            feet.append((x + stretch.shape[1] / 2, box.y + box.h // 2 + int(falls.argmax()) + 1.0))
        x += stretch.shape[1]
    return feet


def _fitted(feet: Array) -> tuple[float, float]:
    """The slope and intercept by Theil and Sen's estimator, which descenders don't pull down."""
    across, down = (feet[:, None] - feet).transpose(2, 0, 1)
    slope = float(np.median(down[across > 0] / across[across > 0])) if (across > 0).sum() > 2 else 0.0
    return slope, float(np.median(feet[:, 1] - slope * feet[:, 0]))
