"""How likely a text is on a part of a line, by the forward algorithm of CTC (Graves et al., ICML 2006)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inkwise.model.pixels import Array
from inkwise.ocr.line_reading import LineReading

_FLOOR = 1e-4  # the least probability of any output, so that one wrong letter has a bounded cost
_RIVALS = 3
_BATCH = 256


class Query(NamedTuple):
    reading: LineReading
    text: str  # in the order of the frames
    frames: slice = slice(None)


def losses(queries: Sequence[Query]) -> Array:
    """Return each text's negative log likelihood. A character that the engine can't write costs nothing."""
    tables = [_emissions(query) for query in queries]
    order = np.argsort([len(emissions) for emissions, _ in tables], kind="stable")
    found = np.zeros(len(tables))
    for start in range(0, len(order), _BATCH):
        batch = order[start : start + _BATCH]
        found[batch] = _forward([tables[index] for index in batch])
    return found.clip(0)  # a character that costs nothing lets paths be counted twice


def _emissions(query: Query) -> tuple[Array, list[bool]]:
    """Return each frame's probability of the blank and of each step, and which steps need no blank first."""
    reading, steps = query.reading, query.reading.alphabet.encode(query.text)
    frames, columns = reading.probabilities[query.frames], reading.columns
    skips = [not step or step != before for before, step in zip([None, *steps], steps, strict=False)]
    # A text needs a frame for each step. One with too few is charged the floor for each that it lacks.
    emissions = np.zeros((max(len(frames), 2 * len(steps) - sum(skips)), 1 + len(steps)), np.float32)
    emissions[len(frames) :, 0], emissions[: len(frames), 0] = 1, frames[:, 0]
    # The probability that the reading assigns to no output is shared among several letters.
    emissions[: len(frames), 1:] = reading.undecided[query.frames, None] / _RIVALS
    for index, step in enumerate(steps, 1):
        if not step:
            emissions[:, index] = 1
            emissions[: len(frames), index] = frames.max(axis=1)
        for code in step:
            if code in columns:
                emissions[: len(frames), index] += frames[:, columns[code]]
    return emissions, skips


def _forward(tables: Sequence[tuple[Array, list[bool]]]) -> Array:
    """Run the forward algorithm on a batch, with blanks around the steps. Short tables wait at their end."""
    count, length = len(tables), max(len(emissions) for emissions, _ in tables)
    sizes = np.array([2 * len(skips) + 1 for _, skips in tables])
    chances = np.zeros((length + 1, count, sizes.max()))
    may_skip = np.zeros((count, sizes.max()))
    for row, (emissions, skips) in enumerate(tables):
        floored, size = np.maximum(emissions, _FLOOR), sizes[row]
        chances[: len(floored), row, 0:size:2] = floored[:, :1]
        chances[: len(floored), row, 1:size:2] = floored[:, 1:]
        chances[len(floored) :, row, size - 1] = 1
        may_skip[row, 1:size:2] = skips
    paths, total = np.zeros((count, sizes.max() + 2)), np.zeros(count)
    paths[:, 2] = 1
    for frame in chances:
        paths[:, 2:] = frame * (paths[:, 2:] + paths[:, 1:-1] + may_skip * paths[:, :-2])
        mass = np.maximum(paths.sum(axis=1), 1e-300)
        paths /= mass[:, None]
        total -= np.log(mass)
    return total
