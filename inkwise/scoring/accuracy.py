"""The default search's score: how many of a reading's words are probably right.

Each word gets a probability from Tesseract's confidence, the dictionary, and whether other readings saw the
same word in the same place. The score is the word F1 that these probabilities lead one to expect, so an
invented word lowers it and so does a lost one. In a script without spaces, each character counts as a word.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading, Word
from inkwise.model.scripts import is_hangul, is_unspaced
from inkwise.ocr.lexicon import HYPHENS, Lexicon, bare
from inkwise.scoring.calibration import OF_A_CHARACTER, WITH_DICTIONARY, WITHOUT_DICTIONARY, Features

_Key = TypeVar("_Key")
_STRIP = 128  # pixels
_SURE_WORD, _SURE_CHARACTER = 0.75, 0.9  # confidences; many a character upside down looks like another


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


Scorer = Callable[[Sequence[Reading], Lexicon, bool], list[WordScores]]


def score_words(readings: Sequence[Reading], lexicon: Lexicon, placed: bool = True) -> list[WordScores]:
    """`readings` are of the same text. If `placed`, their boxes share one frame."""
    weights = np.array(WITH_DICTIONARY if lexicon.covers_every_language else WITHOUT_DICTIONARY)
    scores = []
    for reading, evidence in zip(readings, word_evidence(readings, lexicon, placed), strict=True):
        by_character = np.array([is_unspaced(word.text) for word in reading.words], bool)
        chances = 1 / (1 + np.exp(-np.where(by_character, evidence @ OF_A_CHARACTER, evidence @ weights)))
        sizes = np.array([len(parts(word.text)) for word in reading.words])
        scores.append(WordScores(float(chances @ sizes), float(sizes.sum()), chances))
    return scores


def accuracies(scores: Sequence[WordScores]) -> list[float]:
    """Of several readings of one text."""
    present = _words_present(scores)
    return [one.accuracy(present) for one in scores]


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
    return sum(len(text) for text in texts if len(text) >= (2 if is_hangul(text) else 3))


def letter_count(word: Word) -> int:
    return len("".join(parts(word.text)))


@lru_cache(maxsize=20_000)
def parts(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W_]+", bare(text).casefold()))


def word_evidence(readings: Sequence[Reading], lexicon: Lexicon, placed: bool = True) -> list[Array]:
    """For each reading, a row of features for each word."""
    seen: dict[tuple[object, ...], list[tuple[int, Box]]] = defaultdict(list)
    for index, reading in enumerate(readings):
        for word in reading.words:
            for key in _keys(word, placed):
                seen[key].append((index, word.box))
    tables = []
    for reading in readings:
        rows = []
        for line in reading.lines:
            line_confidence = sum(word.confidence for word in line.words) / len(line.words)
            for word in line.words:
                sightings = (sighting for key in _keys(word, placed) for sighting in seen[key])
                witnesses = {other for other, box in sightings if not placed or _meet(box, word.box)}
                # With no other reading, the confidence stands in for agreement.
                agreement = (len(witnesses) - 1) / (len(readings) - 1) if readings[1:] else word.confidence
                rows.append(_features(word, max(0, agreement), line_confidence, lexicon))
        tables.append(np.array(rows).reshape(-1, len(WITH_DICTIONARY)))
    return tables


def _keys(word: Word, placed: bool) -> list[tuple[object, ...]]:
    """Words are filed by text and by strip of the page, so that no "the" is compared with every other."""
    strips = range(word.box.y // _STRIP, word.box.bottom // _STRIP + 1) if placed else [0]
    return [(parts(word.text), strip) for strip in strips]


def _meet(one: Box, other: Box) -> bool:
    return one.x <= other.right and other.x <= one.right and one.y <= other.bottom and other.y <= one.bottom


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
