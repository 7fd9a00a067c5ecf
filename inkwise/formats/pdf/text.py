"""The invisible text of a PDF page. Units are pixels, with y upwards.

PDFium and most viewers read it in the order in which it is written. Poppler, and so pdftotext, works an
order out from the words' places and sizes, and much here is to lead it to the same one.
"""

from collections.abc import Iterator
from itertools import groupby, pairwise, zip_longest
from statistics import median
from typing import NamedTuple

from inkwise.formats.pdf.font import ADVANCE, DESCENT, InvisibleFont
from inkwise.model.box import Box
from inkwise.model.reading import FURNITURE, Line, Reading, Word
from inkwise.model.scripts import has_right_to_left, is_hangul, is_unspaced, with_round_s
from inkwise.ocr.direction import reordered

# For each clockwise turn that would set the text upright, the way that it runs on the page.
_DIRECTIONS = {0: (1, 0), 90: (0, 1), 180: (-1, 0), 270: (0, -1)}
_UPRIGHT = 0.005  # the slope of a page whose columns hardly lean
# In sizes of type:
_OFF_THE_LINE = 0.25  # less is only ascenders and descenders
_WIDEST_SPACE = 0.9  # Poppler ends a line at a wider one
_GUTTER = 1.05  # joins columns over a narrower one
_PITCH = 1.3  # and ends a block where lines are much farther apart
_SAME_TYPE = 1.35  # or differ in size at all


class _Span(NamedTuple):
    """A word, measured along its line and up from it."""

    start: float
    end: float
    middle: float
    height: float
    text: str


class _Frame(NamedTuple):
    """The way that a line runs."""

    turn: int
    page_height: int

    def span(self, box: Box, text: str = "") -> _Span:
        dx, dy = _DIRECTIONS[self.turn]
        corners = ((box.x, self.page_height - box.y), (box.right, self.page_height - box.bottom))
        start, end = sorted(x * dx + y * dy for x, y in corners)
        low, high = sorted(y * dx - x * dy for x, y in corners)
        return _Span(start, end, (low + high) / 2, high - low, text)

    def spans(self, line: Line) -> list[_Span]:
        return [self.span(word.box, _as_seen(word.text)) for word in map(Word.of, line.runs)]

    def of(self, line: Line) -> "_Frame":
        """The frame of a line. Vertical Japanese runs down, and sideways print the way of its words."""
        whole = self.span(line.box)
        if len(line.text) < 3 or whole.height < 1.5 * (whole.end - whole.start) or line.cells[1:]:
            return self
        first, last = (self.span(word.box).middle for word in (line.words[0], line.words[-1]))
        runs_down = first > last or is_unspaced(line.text) or is_hangul(line.text)
        return self._replace(turn=(self.turn + (270 if runs_down else 90)) % 360)

    def show(self, span: _Span, font: InvisibleFont, least_width: float = 1) -> str:
        dx, dy = _DIRECTIONS[self.turn]
        up = span.middle - span.height * (0.5 - DESCENT)
        stretch = (
            100 * max(span.end - span.start, least_width) / (max(len(span.text), 1) * ADVANCE * span.height)
        )
        x, y = span.start * dx - up * dy, span.start * dy + up * dx
        return f"{dx} {dy} {-dy} {dx} {x:.1f} {y:.1f} Tm {stretch:.3f} Tz {font.encode(span.text)} Tj"


class _Row(NamedTuple):
    frame: _Frame
    whole: _Span  # at one level, and as high as its type
    words: list[tuple[_Span, _Frame, _Span]]  # each along the row, and the way that it runs itself


def text_operators(reading: Reading, page_height: int, font: InvisibleFont) -> str:
    rows = list(_rows(reading, _Frame(reading.turn, page_height)))
    return "\n".join(
        operator
        for row, following, place in zip_longest(rows, rows[1:], _in_columns(rows))
        for operator in _operators(row, following, place, font)
    )


def _rows(reading: Reading, page: _Frame) -> Iterator[_Row]:
    """The rows to write. Similar type gets one size, and a slanted row never rises above the last."""
    paragraphs = list(_paragraphs(reading))
    sizes = [_size(lines, page) for lines in paragraphs]
    usual = median([size for size, lines in zip(sizes, paragraphs, strict=True) for _ in lines] or [0])
    last = None
    for size, lines in zip(sizes, paragraphs, strict=True):
        for line in lines:
            row = _row(line, page.of(line), _like(size, usual))
            if last and last.frame == row.frame:
                row = row._replace(whole=_under(row.whole, last.whole))
            yield (last := row)


def _paragraphs(reading: Reading) -> Iterator[list[Line]]:
    """The paragraphs, with a page number and its running head joined into one line."""
    for is_furniture, run in groupby(reading.paragraphs, lambda lines: lines[0].kind in FURNITURE):
        if is_furniture:
            yield [Line(words=tuple(word for lines in run for line in lines for word in line.words))]
        else:
            yield from run


def _row(line: Line, frame: _Frame, size: float) -> _Row:
    words, cells = [], line.cells
    for cell in cells:
        if cells[1:] and (own := frame.of(cell)) != frame:
            text = _as_seen(cell.text)
            words.append((frame.span(cell.box, text), own, own.span(cell.box, text)))
        else:
            words += [(span, frame, span) for span in frame.spans(cell)]
    height = median(real.height for _, _, real in words)
    level = median(span.middle for span, _, _ in words)
    whole = frame.span(line.box)._replace(middle=level, height=height if height > 2 * size else size)
    return _Row(frame, whole, sorted(words) if has_right_to_left(line.text) else words)


def _size(lines: list[Line], page: _Frame) -> float:
    """The height of a paragraph's words, or more where its lines leave room."""
    cells = (cell for line in lines for cell in line.cells)
    height = median(span.height for cell in cells for span in page.of(cell).spans(cell))
    levels = [page.of(lines[0]).span(line.words[0].box).middle for line in lines]
    pitch = median([upper - lower for upper, lower in pairwise(levels)] or [0])
    return max(4.0, height, min(pitch / _PITCH, 2 * height))


def _like(size: float, usual: float) -> float:
    return usual if max(size, usual) < _SAME_TYPE * min(size, usual) else size


def _under(row: _Span, last: _Span) -> _Span:
    highest = last.middle - 0.7 * row.height
    overlap = min(row.end, last.end) - max(row.start, last.start)
    is_raised = overlap > row.height and highest < row.middle < last.middle + (last.end - last.start) / 8
    return row._replace(middle=highest) if is_raised else row


def _in_columns(rows: list[_Row]) -> Iterator[_Span]:
    """Where Poppler is to find each row: in upright columns, and clear of the next."""
    slopes = [
        (row.words[-1][0].middle - row.words[0][0].middle) / (row.whole.end - row.whole.start)
        for row in rows
        if row.whole.end - row.whole.start > 10 * row.whole.height
    ]
    has_columns = any(
        other.whole.middle - one.whole.middle > 5 * one.whole.height for one, other in pairwise(rows)
    )
    slope = median(slopes) if slopes and has_columns else 0
    middle = median([row.whole.middle for row in rows] or [0])
    shifts = (slope * (row.whole.middle - middle) * (abs(slope) > _UPRIGHT) for row in rows)
    places = [
        row.whole._replace(start=row.whole.start + shift, end=row.whole.end + shift)
        for row, shift in zip(rows, shifts, strict=True)
    ]
    for own in places:
        limits = (
            other.start - _GUTTER * max(own.height, other.height)
            for other in places
            if abs(other.middle - own.middle) < 6 * own.height and abs(other.start - own.end) < 2 * own.height
        )
        yield own._replace(end=min([own.end, *(end for end in limits if end > own.start + own.height)]))


def _operators(row: _Row, next_row: _Row | None, place: _Span, font: InvisibleFont) -> Iterator[str]:
    frame, size, level = row.frame, row.whole.height, row.whole.middle
    squeeze = (place.end - place.start) / max(1, row.whole.end - row.whole.start)

    def in_line(span: _Span, shown: str) -> str:
        start, end = (place.start + squeeze * (at - row.whole.start) for at in span[:2])
        return _with_anchors(_Span(start, end, level, size, span.text), shown, frame, font)

    yield f"BT 3 Tr /Text {size:.1f} Tf"
    for (span, own, real), following in zip_longest(row.words, [each[0] for each in row.words[1:]]):
        # An engine's box may run on over the next word, and a viewer would then join the two.
        if following and span.start + size / 2 < following.start < span.end:
            span = span._replace(end=following.start - size / 4)
        is_off = abs(span.middle - level) > _OFF_THE_LINE * size and any(map(str.isalnum, span.text))
        span = span._replace(middle=span.middle if is_off and own == frame else level, height=size)
        shown = own.show(span if own == frame else real._replace(height=size), font)
        yield in_line(span, shown) if is_off or own != frame or place != row.whole else shown
        # A real space after each word: viewers need not guess, and a search finds a phrase over two lines.
        space = _Span(span.end, following.start if following else span.end + size / 4, span.middle, size, " ")
        if not following and next_row and abs(next_row.words[0][0].middle - span.middle) < size:
            space = space._replace(middle=span.middle + 2 * size)  # or PDFium would mix the two slanted lines
        if space.end - space.start > _WIDEST_SPACE * size:  # Poppler takes two spaces for a word
            yield frame.show(space._replace(end=space.start + size / 4), font)
            space = space._replace(start=space.start + size / 4, end=space.end - size / 4)
            yield in_line(space._replace(text="  "), frame.show(space, font))
        elif following or not is_unspaced(span.text[-1:]):
            yield frame.show(space, font)
    yield "ET"


def _with_anchors(span: _Span, shown: str, frame: _Frame, font: InvisibleFont) -> str:
    """Text that Poppler is to find at `span`, wherever it is shown.

    Poppler sets an ActualText from its first glyph to its last. Other viewers pass over these two, which
    have no width.
    """
    first, last = (frame.show(span._replace(start=at, end=at, text=" "), font, 0.001) for at in span[:2])
    return f"/Span <</ActualText <FEFF{span.text.encode('utf-16-be').hex()}>>> BDC {first} {shown} {last} EMC"


def _as_seen(word: str) -> str:
    """The word in visual order, as a PDF holds it. A viewer restores the logical order."""
    return reordered("".join(c for c in with_round_s(word) if c.isprintable() or c in "\u200c\u200d"))
