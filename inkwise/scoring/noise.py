"""OCR finds words in anything: grain, drawings, a page's edge. Such lines and pages are no text."""

from collections.abc import Iterable

import numpy as np

from inkwise.model.reading import Reading, Word
from inkwise.scoring.accuracy import WordScores, legibility, letter_count

_LEGIBLE, _PARTLY_READ = 0.2, 0.5
_LIKELY = 0.3  # the chance of being right that some word of a line must reach


def without_noise(reading: Reading, scores: WordScores) -> Reading:
    if scores.right < _PARTLY_READ * scores.read and legibility([reading]) < _LEGIBLE:
        return Reading()
    ends = np.cumsum([len(line.words) for line in reading.lines])
    pairs = zip(reading.lines, np.split(scores.chances, ends), strict=False)
    lines = tuple(line for line, chances in pairs if not is_noise(zip(line.words, chances, strict=True)))
    return reading.model_copy(update={"lines": lines})


def is_noise(line: Iterable[tuple[Word, float]]) -> bool:
    """Chance gives words of a letter or two, so those must be likelier."""
    return not any(chance >= _LIKELY * (2 if letter_count(word) <= 2 else 1) for word, chance in line)
