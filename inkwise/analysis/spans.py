"""Runs of words on a line that OCR has read, as bands that can be cut out and read again."""

from collections.abc import Iterator, Sequence

import numpy as np

from inkwise.model.box import Box
from inkwise.model.reading import Word
from inkwise.render.detectors.text_line import TextLine

_LONGEST = 22  # in heights of a band; a longer one may bend out of it
_WIDEST_GAP = 2
_STEEPEST = 0.2


def spans(words: Sequence[Word], wanted: Sequence[bool]) -> Iterator[slice]:
    """The runs of wanted words."""
    height, start = _height(words), None
    for index, word in enumerate(words):
        if start is not None and (
            not wanted[index]
            or word.box.right - words[start].box.x > _LONGEST * height
            or word.box.x - words[index - 1].box.right > _WIDEST_GAP * height
        ):
            yield slice(start, index)
            start = None
        if start is None and wanted[index]:
            start = index
    if start is not None:
        yield slice(start, len(words))


def band(words: Sequence[Word], span: slice, frame: Box) -> TextLine:
    """Holds the span's ascenders and descenders, and ends in the gaps beside it."""
    first, last = words[span.start].box, words[span.stop - 1].box
    near = words[max(0, span.start - 2) : span.stop + 2]
    # Some of Tesseract's boxes are far too tall, and a stop's says nothing of the line.
    usual = _height(words)
    boxes = [word.box for word in near if 0.5 * usual <= word.box.h <= 1.6 * usual] or [
        word.box for word in near
    ]
    x, top, bottom = np.array([(box.x + box.w / 2, box.y, box.bottom) for box in boxes]).T
    slope = _slope(words, x, (top + bottom) / 2)
    left, right = first.x - 0.4 * usual, last.right + 0.4 * usual
    if span.start:
        left = max(left, min(first.x - 1, (words[span.start - 1].box.right + first.x) / 2))
    if span.stop < len(words):
        right = min(right, max(last.right + 1, (last.right + words[span.stop].box.x) / 2))
    drift, rise = slope * (x - (left + right) / 2), abs(slope) * (right - left) / 2
    top, bottom = float(np.percentile(top - drift, 20)), float(np.percentile(bottom - drift, 80))
    margin = max(0.14 * usual, (1.35 * usual - (bottom - top)) / 2) + rise
    return TextLine(Box.between(left, top - margin, right, bottom + margin).intersection(frame), slope)


def _height(words: Sequence[Word]) -> float:
    """Of a word with an ascender."""
    heights = np.repeat([word.box.h for word in words], [min(len(word.text), 6) for word in words])
    return max(4.0, float(np.percentile(heights, 60)))


def _slope(words: Sequence[Word], x: np.ndarray, y: np.ndarray) -> float:
    """The median between words far enough apart that ascenders and descenders count for little."""
    across, down = x - x[:, None], y - y[:, None]
    apart = across > 5 * _height(words)
    slope = float(np.median(down[apart] / across[apart])) if apart.any() else 0
    return min(max(slope, -_STEEPEST), _STEEPEST) if abs(slope) > 0.012 else 0
