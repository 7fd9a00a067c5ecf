"""What speaks for each word of several readings of one text."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading, Word
from inkwise.ocr.lexicon import HYPHENS, Lexicon, bare
from inkwise.scoring.calibration import Features

_CELL = 96  # pixels


@lru_cache(maxsize=20_000)
def parts(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W_]+", bare(text).casefold()))


def word_evidence(
    readings: Sequence[Reading], lexicon: Lexicon, placed: bool = True, testimony: Reading | None = None
) -> list[Array]:
    """For each reading, and last for the testimony, a row of features for each word."""
    own, second = _Words(readings, placed), _Words([testimony] if testimony else [], placed)
    tables = []
    for index, reading in enumerate(readings if testimony is None else [*readings, testimony]):
        is_testimony, rows = index == len(readings), []
        others = len(readings) - (not is_testimony)
        for line in reading.lines:
            line_confidence = sum(word.confidence for word in line.words) / len(line.words)
            for word in line.words:
                alike = own.alike(word)
                agreeing = {reader for reader, _ in alike if reader != index}
                if (
                    placed and alike and not is_testimony
                ):  # the same word is as right in one reading as in another
                    word = word.model_copy(update={"confidence": max(other.confidence for _, other in alike)})
                # With no other reading, the confidence stands in for agreement.
                features = _features(
                    word, len(agreeing) / others if others else word.confidence, line_confidence, lexicon
                )
                rows.append(
                    _witnessed(features, word, own if is_testimony else second, lexicon)
                    if testimony
                    else features
                )
        tables.append(np.array(rows).reshape(-1, len(Features._fields)))
    return tables


class _Words:
    """Filed by where they stand, so that no word is compared with every other."""

    def __init__(self, readings: Sequence[Reading], placed: bool) -> None:
        self._placed = placed
        self._cells: dict[object, list[tuple[int, Word]]] = defaultdict(list)
        for index, reading in enumerate(readings):
            for word in reading.words:
                for key in self._keys(word):
                    self._cells[key].append((index, word))

    def alike(self, word: Word) -> list[tuple[int, Word]]:
        """The same word in the same place, with the number of its reading."""
        text = parts(word.text)
        near = (entry for entry in self._near(word) if parts(entry[1].text) == text)
        return [entry for entry in near if not self._placed or _shared(entry[1].box, word.box) > 0]

    def over(self, word: Word) -> list[Word]:
        return [other for _, other in self._near(word) if _shared(other.box, word.box) > 0.5]

    def _near(self, word: Word) -> Iterator[tuple[int, Word]]:
        return (entry for key in self._keys(word) for entry in self._cells.get(key, ()))

    def _keys(self, word: Word) -> list[object]:
        if not self._placed:
            return [parts(word.text)]
        x, y, w, h = word.box
        return [
            (i, j)
            for i in range(x // _CELL, (x + w) // _CELL + 1)
            for j in range(y // _CELL, (y + h) // _CELL + 1)
        ]


def _shared(one: Box, other: Box) -> float:
    """The share of the smaller box that lies in the other."""
    across = min(one.x + one.w, other.x + other.w) - max(one.x, other.x)
    down = min(one.y + one.h, other.y + other.h) - max(one.y, other.y)
    return max(0, across) * max(0, down) / max(1, min(one.w * one.h, other.w * other.h))


def _witnessed(features: Features, word: Word, other_engine: _Words, lexicon: Lexicon) -> Features:
    there = other_engine.over(word)
    # One engine may join at a stop or a hyphen what the other parts.
    is_among = set(parts(word.text)) <= {part for other in there for part in parts(other.text)}
    if same := [other for _, other in other_engine.alike(word)] or (there if is_among else []):
        return features._replace(confirmed=max(other.confidence for other in same))
    known = [] if features.known else [other for other in there if lexicon.knows(other.text)]
    against = max((other.confidence for other in there), default=0)
    return features._replace(
        contradicted=against,
        surely_contradicted=against**6,
        overruled=against**6 * features.agreement,
        corrected=max((other.confidence for other in known), default=0),
    )


def _features(word: Word, agreement: float, line_confidence: float, lexicon: Lexicon) -> Features:
    text = bare(word.text)
    has_digit = any(map(str.isdigit, text))
    is_figure = has_digit and not any(map(str.isalpha, text))
    known = lexicon.knows(word.text)
    return Features(
        bias=1,
        confidence=word.confidence,
        certainty=word.confidence**6,
        agreement=agreement,
        any_agreement=agreement**0.5,
        line_confidence=line_confidence,
        known=known,
        known_length=known * min(len(text), 8) / 8,
        length=min(len(text), 12) / 12,
        single_letter=len(text) <= 1,
        figure=is_figure,
        letters_and_digits=has_digit and not is_figure,
        name=not known and text[:1].isupper(),
        broken=not known and word.text[-1] in HYPHENS,
    )
