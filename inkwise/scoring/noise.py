"""OCR finds words in anything: grain, drawings, a page's edge. Such lines and pages are no text."""

import numpy as np

from inkwise.model.reading import Reading
from inkwise.scoring.accuracy import WordScores, legibility, letter_count

_LEGIBLE, _PARTLY_READ = 0.2, 0.5
_LIKELY = 0.3  # the chance of being right that some word of a line must reach


def without_noise(reading: Reading, scores: WordScores) -> Reading:
    if scores.right < _PARTLY_READ * scores.read and legibility([reading]) < _LEGIBLE:
        return Reading()
    ends = np.cumsum([len(line.words) for line in reading.lines])
    lines = []
    for line, chances in zip(reading.lines, np.split(scores.chances, ends), strict=False):
        # Chance gives words of a letter or two, so those must be likelier.
        needed = [_LIKELY * (2 if letter_count(word) <= 2 else 1) for word in line.words]
        if (chances >= needed).any():
            lines.append(line)
    return reading.model_copy(update={"lines": tuple(lines)})
