"""A recognizer's reading of one strip: the probability of each output at each frame along it."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from inkwise.model.pixels import Array
from inkwise.ocr.alphabet import BLANK, Alphabet

_NEGLIGIBLE = 2e-4  # an output that is nowhere likelier is not kept
_SUREST_WORD = 0.995
_DOUBT_IN_BLANK = 0.3  # the share of a letter's doubt that says that there is no letter


class Letter(NamedTuple):
    text: str
    first: int  # frame
    last: int
    confidence: float


@dataclass(frozen=True, eq=False)
class LineReading:
    """The output probabilities for one line. Frames run from left to right, whatever the script."""

    probabilities: Array  # by frame and column
    codes: tuple[int, ...]  # the output of each column; the first is the blank
    alphabet: Alphabet
    places: Array  # of each frame's middle, as a share of the strip's width

    @classmethod
    def of(cls, probabilities: Array, blank: int, alphabet: Alphabet) -> "LineReading":
        """Build a reading from all the outputs of a CTC network, dropping the negligible ones."""
        likely: list[int] = np.flatnonzero(probabilities.max(axis=0) > _NEGLIGIBLE).tolist()
        kept = [code for code in likely if code != blank]
        places = (np.arange(len(probabilities)) + 0.5) / len(probabilities)
        return cls(probabilities[:, [blank, *kept]], (BLANK, *kept), alphabet, places)

    @classmethod
    def of_words(cls, words: Sequence[tuple[str, float, float, float]], alphabet: Alphabet) -> "LineReading":
        """Build a reading from words, each with its confidence and its ends as shares of the strip.

        The alphabet's outputs are code points.
        """
        characters = sorted({" ", *"".join(word[0] for word in words)})
        columns = {character: column for column, character in enumerate(characters, 1)}
        rows = [(0, 1.0, 0.0)]
        for index, (text, confidence, start, end) in enumerate(words):
            each = min(max(confidence, 0.3), _SUREST_WORD) ** (1 / max(2, len(text)))
            rows += [(columns[" "], _SUREST_WORD, start), (0, 1.0, start)] if index else []
            for place, character in enumerate(text):
                middle = start + (end - start) * (place + 0.5) / len(text)
                rows += [(columns[character], each, middle), (0, 1.0, middle)]
        chosen, chances, places = map(np.array, zip(*rows, strict=True))
        probabilities = np.zeros((len(rows), 1 + len(characters)), np.float32)
        probabilities[:, 0] = _DOUBT_IN_BLANK * (1 - chances)
        probabilities[np.arange(len(rows)), chosen] = chances
        return cls(probabilities, (BLANK, *map(ord, characters)), alphabet, places)

    def part(self, frames: slice, start: float, end: float) -> "LineReading":
        """Return those frames as a reading of the part between `start` and `end`, shares of the strip."""
        places = (self.places[frames] - start) / max(end - start, 1e-6)
        return replace(self, probabilities=self.probabilities[frames], places=places)

    def with_confusions(self, confusions: Mapping[tuple[str, str], float]) -> "LineReading":
        """For each confusion (read, meant), give `meant` at least that share of `read`'s probability."""
        probabilities, codes = self.probabilities, list(self.codes)
        for (read, meant), share in confusions.items():
            source, target = (self.alphabet.code_of(letter) for letter in (read, meant))
            if source in self.columns and target is not None:
                if target not in codes:
                    codes.append(target)
                probabilities = np.pad(probabilities, ((0, 0), (0, len(codes) - probabilities.shape[1])))
                column = probabilities[:, codes.index(target)]
                np.maximum(column, share * self.probabilities[:, self.columns[source]], out=column)
        return replace(self, probabilities=probabilities, codes=tuple(codes)) if confusions else self

    @cached_property
    def columns(self) -> dict[int, int]:
        return {code: column for column, code in enumerate(self.codes)}

    @cached_property
    def undecided(self) -> Array:
        """The probability at each frame that is assigned to none of the columns."""
        rest: Array = (1 - self.probabilities.sum(axis=1)).clip(0)
        return rest

    @cached_property
    def letters(self) -> list[Letter]:
        """The likeliest output of each frame, as characters, with single spaces between words."""
        if not len(self.probabilities):
            return []
        best = self.probabilities.argmax(axis=1)
        firsts = np.flatnonzero(np.diff(best, prepend=-1))
        peaks = np.maximum.reduceat(self.probabilities.max(axis=1), firsts)
        lasts, is_kept = np.append(firsts[1:], len(best)) - 1, best[firsts] > 0
        starts, ends, chances = (each[is_kept].tolist() for each in (firsts, lasts, peaks))
        letters: list[Letter] = []
        outputs = [self.codes[column] for column in best[starts].tolist()]
        for text, first, last in self.alphabet.decode(outputs):
            if text != " " or (letters and letters[-1].text != " "):
                letters.append(Letter(text, starts[first], ends[last], min(chances[first : last + 1])))
            elif letters:
                letters[-1] = letters[-1]._replace(last=ends[last])
        return letters[:-1] if letters and letters[-1].text == " " else letters

    @cached_property
    def text(self) -> str:
        """The likeliest text, in visual order."""
        return "".join(letter.text for letter in self.letters)

    @cached_property
    def sure_letters(self) -> float:
        """The count of letters and digits, each weighted by its own and its neighbours' confidence."""
        chances = [letter.confidence for letter in self.letters if _is_of_a_word(letter.text)]
        if len(chances) < 3:
            return sum(chance**6 for chance in chances) / 2
        padded = np.array([chances[1], *chances, chances[-2]])
        return float(((padded[:-2] * padded[1:-1] * padded[2:]) ** 2).sum())

    @cached_property
    def confidence(self) -> float:
        """The share of the characters that are sure letters: 0 for noise, and 1 for a clean line."""
        return self.sure_letters / max(1, sum(letter.text != " " for letter in self.letters))


def _is_of_a_word(character: str) -> bool:
    return unicodedata.category(character)[0] in "LNM"
