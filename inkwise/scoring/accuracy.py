"""The default search's score: how many of a reading's words are probably right.

Each word gets a probability from its engine's confidence, the dictionary, and whether other readings and the
second engine saw the same word in the same place. The score is the word F1 that these probabilities lead one
to expect, so an invented word lowers it and so does a lost one.
In a script without spaces, each character counts as a word.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from inkwise.model.pixels import Array
from inkwise.model.reading import Reading, Word
from inkwise.model.scripts import advance, is_unspaced
from inkwise.ocr.lexicon import Lexicon
from inkwise.scoring.calibration import (
    OF_A_CHARACTER,
    OF_THE_WITNESS,
    WITH_DICTIONARY,
    WITHOUT_DICTIONARY,
)
from inkwise.scoring.evidence import parts, word_evidence

_Key = TypeVar("_Key")
_SURE_WORD, _SURE_CHARACTER = 0.75, 0.8  # confidences; many a character upside down looks like another


class WordScores(NamedTuple):
    """Of one reading. A figure such as 12.50 counts as two words, and bare punctuation as none."""

    right: float
    read: float
    chances: Array  # each word's probability of being right

    @classmethod
    def total(cls, scores: Sequence["WordScores"]) -> "WordScores":
        right, read, chances = zip(*scores, strict=True)
        return cls(sum(right), sum(read), np.concatenate(chances))

    def accuracy(self, present: float) -> float:
        return min(1.0, 2 * self.right / max(1.0, self.read + present))


Scorer = Callable[[Sequence[Reading], Lexicon, bool, Reading | None], list[WordScores]]


def score_words(
    readings: Sequence[Reading], lexicon: Lexicon, placed: bool = True, testimony: Reading | None = None
) -> list[WordScores]:
    """`readings` are of the same text. If `placed`, their boxes share one frame.

    `testimony` is the second engine's reading of parts of that text. Its scores come last.
    """
    weights = [WITH_DICTIONARY if lexicon.covers_every_language else WITHOUT_DICTIONARY] * len(readings)
    every = readings if testimony is None else [*readings, testimony]
    tables = word_evidence(readings, lexicon, placed, testimony)
    scores = []
    for reading, evidence, own in zip(every, tables, [*weights, OF_THE_WITNESS], strict=False):
        by_character = np.array([is_unspaced(word.text) for word in reading.words], bool)
        chances = 1 / (1 + np.exp(-np.where(by_character, evidence @ OF_A_CHARACTER, evidence @ own)))
        sizes = np.array([len(parts(word.text)) for word in reading.words])
        scores.append(WordScores(float(chances @ sizes), float(sizes.sum()), chances))
    return scores


def accuracies(scores: Sequence[WordScores], present: float = 0) -> list[float]:
    """Of several readings of one text, which has at least `present` words."""
    return [one.accuracy(max(present, _words_present(scores))) for one in scores]


def word_count(reading: Reading) -> int:
    return sum(len(parts(word.text)) for word in reading.words)


def line_accuracies(
    lines: Sequence[Mapping[_Key, Reading]],
    wanted: Sequence[_Key],
    score: Callable[[Sequence[Reading], bool], list[WordScores]],
) -> list[float]:
    """Of the `wanted` readings over all the lines. Each line may have further readings, as witnesses."""
    scored = [dict(zip(line, score(list(line.values()), False), strict=True)) for line in lines]
    present = sum(_words_present(list(line.values())) for line in scored)
    return [WordScores.total([line[key] for line in scored]).accuracy(present) for key in wanted]


def _words_present(scores: Sequence[WordScores]) -> float:
    """How many words there are to be read: as many as the fullest clean reading has."""
    return max(scores, key=lambda one: one.right**2 / max(1, one.read)).read


def legibility(readings: Iterable[Reading]) -> float:
    """The share of the letters that are in longer words read with confidence.

    It tells print from handwriting or a page upside down, where chance yields many short words.
    """
    words = [word for reading in readings for word in reading.words]
    return sure_letters(words) / max(20, sum(map(letter_count, words)))  # a scrap or two prove nothing


def sure_letters(words: Iterable[Word]) -> int:
    """In a script without spaces, a stretch of characters stands for a word."""
    stretches: list[list[Word]] = [[]]
    for word in words:
        if not word.joined:
            stretches.append([])
        if word.confidence >= (_SURE_CHARACTER if is_unspaced(word.text) else _SURE_WORD):
            stretches[-1].append(word)
        else:
            stretches.append([])
    texts = ("".join(part for word in stretch for part in parts(word.text)) for stretch in stretches)
    return sum(len(text) for text in texts if advance(text) >= 3)  # so two Chinese characters will do


def letter_count(word: Word) -> int:
    return len("".join(parts(word.text)))
