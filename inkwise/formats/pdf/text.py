"""The invisible text of a PDF page. Units are pixels, with y upwards."""

import re
from collections.abc import Iterator
from math import copysign
from statistics import linear_regression, median
from typing import NamedTuple
from unicodedata import bidirectional

from inkwise.formats.pdf.font import ADVANCE, DESCENT, InvisibleFont
from inkwise.model.reading import Line, Reading, Word
from inkwise.model.scripts import is_unspaced

# For each clockwise turn that would set the text upright, the way that it runs on the page.
_DIRECTIONS = {0: (1, 0), 90: (0, 1), 180: (-1, 0), 270: (0, -1)}
_NUMBER_OR_LATIN = re.compile(r"[\dA-Za-z]+(?:[.,:/-][\dA-Za-z]+)*")
_LEAST_DRIFT = 0.6  # of the type's height; less is only ascenders and descenders
_MOST_DRIFT = 0.4


class _Span(NamedTuple):
    """A word, measured along the line and up from it."""

    start: float
    end: float
    low: float
    high: float
    text: str


def text_operators(reading: Reading, page_height: int, font: InvisibleFont) -> str:
    rows = (row for line in reading.lines for row in _line_operators(line, reading.turn, page_height, font))
    return "\n".join(rows)


def _line_operators(line: Line, turn: int, page_height: int, font: InvisibleFont) -> Iterator[str]:
    dx, dy = _DIRECTIONS[(turn - 90) % 360 if _is_a_column(line, turn) else turn]
    spans = [_span(word, dx, dy, page_height) for word in map(Word.of, line.runs)]
    if _is_right_to_left(line.text):
        spans.sort()
    size = max(4.0, median(span.high - span.low for span in spans))
    slope, level = _middle_line(spans, size)
    yield f"BT 3 Tr /Text {size:.1f} Tf"
    for span, following in zip(spans, [*spans[1:], None], strict=True):
        # An engine's box may run on over the next word, and a viewer would then join the two.
        if following and span.start + size / 2 < following.start < span.end:
            span = span._replace(end=following.start - size / 4)
        # A real space after each word, stretched over the gap: viewers need not guess at one.
        gap = following.start - span.end if following else size / 4
        pieces = [(span.start, span.end - span.start, span.text), (span.end, gap, " ")]
        # A phrase may go on in the next line, and a search must find it there too.
        for start, width, text in pieces if following or not is_unspaced(span.text[-1:]) else pieces[:1]:
            up = level + slope * (span.start + span.end) / 2 - size * (0.5 - DESCENT)
            stretch = 100 * max(width, 1) / (max(len(text), 1) * ADVANCE * size)
            x, y = start * dx - up * dy, start * dy + up * dx
            yield f"{dx} {dy} {-dy} {dx} {x:.1f} {y:.1f} Tm {stretch:.2f} Tz {font.encode(text)} Tj"
    yield "ET"


def _span(word: Word, dx: int, dy: int, page_height: int) -> _Span:
    corners = ((word.box.x, page_height - word.box.y), (word.box.right, page_height - word.box.bottom))
    start, end = sorted(x * dx + y * dy for x, y in corners)
    low, high = sorted(y * dx - x * dy for x, y in corners)
    return _Span(start, end, low, high, _as_seen(word.text))


def _middle_line(spans: list[_Span], size: float) -> tuple[float, float]:
    """It follows a skewed line only so far. Any steeper, and pdftotext shuffles its pieces."""
    along = [(span.start + span.end) / 2 for span in spans]
    middles = [(span.low + span.high) / 2 for span in spans]
    slope = 0.0
    if reach := max(along) - min(along):
        drift = linear_regression(along, middles).slope * reach
        if abs(drift) > _LEAST_DRIFT * size:
            slope = copysign(_MOST_DRIFT * size, drift) / reach
    return slope, median(middle - slope * place for place, middle in zip(along, middles, strict=True))


def _is_a_column(line: Line, turn: int) -> bool:
    """Chinese or Japanese, set from top to bottom."""
    width, height = (line.box.h, line.box.w) if turn % 180 else (line.box.w, line.box.h)
    return len(line.text) > 2 and height > 2.5 * width


def _is_right_to_left(text: str) -> bool:
    return any(bidirectional(char) in ("R", "AL") for char in text)


def _as_seen(word: str) -> str:
    """A PDF holds letters from left to right, and its reader restores the logical order."""
    word = "".join(char for char in word if char.isprintable() or char in "\u200c\u200d")
    if not _is_right_to_left(word):
        return word
    return _NUMBER_OR_LATIN.sub(lambda run: run[0][::-1], word[::-1])
