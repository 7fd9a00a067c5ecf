"""A column's rows, grouped into paragraphs, headings, lists and tables."""

import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from inkwise.analysis.order.columns import Column
from inkwise.analysis.order.gaps import MARKER
from inkwise.analysis.order.phrases import SENTENCE_END, Phrase
from inkwise.analysis.order.rows import Row, rows_of, table_rows, tables
from inkwise.model.reading import Kind

# Lengths are in sizes of type.
_INDENT = 0.6
_LARGER = 1.25
_WIDER_PITCH = 1.35  # times the usual one
_PAGE_NUMBER = re.compile(
    r"\W*((page|seite|p\.|s\.) ?)?(\d{1,4}|[ivxl]{1,7})( ?(of|von|/) ?\d+)?\W*", re.IGNORECASE
)
_CAPTION = re.compile(
    r"(fig|figure|figura|abb|abbildung|tab|table|tabelle|tableau|plate|chart|exhibit|рис|таблица|[图図表])"
    r"\.? ?[\dIVX]+\b",
    re.IGNORECASE,
)


class Block(NamedTuple):
    kind: Kind
    rows: list[Row]


def running_heads(phrases: list[Phrase], bulk: float) -> tuple[list[Block], list[Phrase], list[Block]]:
    """The page's first and last rows are set apart if they hold its number or its running title."""
    rows = rows_of(phrases)
    if len(rows) < 4:
        return [], phrases, []
    pitch = median(lower.y - upper.y for upper, lower in pairwise(rows))
    apart: list[list[Block]] = []
    for row, inner in ((rows[0], rows[1]), (rows[-1], rows[-2])):
        parts = _with_number_apart(row) if len(row.phrases) <= 3 else []
        numbers = [bool(_PAGE_NUMBER.fullmatch(part.text)) for part in parts]
        distance = abs(row.y - inner.y) / pitch
        is_title = distance > 1.5 and (
            row.bulk * _LARGER < bulk or (len(parts) > 1 and row.bulk < bulk * _LARGER)
        )
        is_numbered = sum(numbers) == 1 and (
            len(inner.phrases) < len(row.phrases) or distance > 1.2 or not parts[1:]
        )
        is_body = any(phrase.before or phrase.after for phrase in row.phrases) and distance < 1.2
        is_in_table = (
            distance < 3
            and len(inner.phrases) >= len(row.phrases) > 1
            and not any(each.after or each.before for each in inner.phrases)
        )
        if not (is_numbered or is_title) or is_body or is_in_table:
            parts = []
        apart.append(
            [
                Block("page_number" if is_number else "running_head", [Row([part])])
                for part, is_number in zip(parts, numbers, strict=False)
            ]
        )
        if parts:
            phrases = [phrase for phrase in phrases if phrase not in row.phrases]
    return apart[0], phrases, apart[1]


def _with_number_apart(row: Row) -> list[Phrase]:
    """The row's phrases, with a page number cut off a title that it stands close to."""
    places = row.phrases[0].places
    if len(row.phrases) == 1 and 1 < len(places) < 10:
        gaps = [other.left - one.right for one, other in pairwise(places)]
        for cut, number in ((1, places[:1]), (-1, places[-1:])):
            if Phrase(number).text.isdecimal() and gaps[min(cut, 0)] > row.size:
                return [Phrase(places[:cut]), Phrase(places[cut:])]
    return row.phrases


def blocks(column: Column, bulk: float) -> Iterator[Block]:
    rows = rows_of(column.phrases)
    done = 0
    for start, end in [*tables(rows), (len(rows), len(rows))]:
        for paragraph in _paragraphs(rows[done:start], rows):
            yield Block("note" if column.is_margin else _kind(paragraph, rows, bulk), paragraph)
        if table := rows[start:end]:
            yield Block("table", list(table_rows(table)))
        done = end


def _paragraphs(rows: list[Row], column: list[Row]) -> Iterator[list[Row]]:
    pitches = [lower.y - upper.y for upper, lower in pairwise(column)]
    running = [lower.y - upper.y for upper, lower in pairwise(column) if lower.phrases[-1].before]
    start = 0
    for at in range(1, len(rows) + 1):
        usual = (
            median(running)
            if running[1:]
            else min(float(np.percentile(pitches or [0], 30)), 2.5 * rows[at - 1].size)
        )
        if at == len(rows) or _starts_paragraph(rows, at, start, usual):
            yield rows[start:at]
            start = at


def _starts_paragraph(rows: list[Row], at: int, start: int, pitch: float) -> bool:
    upper, row = rows[at - 1], rows[at]
    size = min(upper.size, row.size)
    runs_on = bool(row.phrases[-1].before) and not SENTENCE_END.search(upper.text)
    if row.y - upper.y > max(_WIDER_PITCH * pitch, 1.5 * size) * (1.3 if runs_on else 1):
        return True
    if MARKER.match(row.text) and (
        not re.match(r"[-–(\w]", row.text)
        or SENTENCE_END.search(upper.text)
        or MARKER.match(rows[start].text)
    ):
        return True
    if runs_on:
        return False
    if (
        max(upper.bulk, row.bulk) > _LARGER**2 * min(upper.bulk, row.bulk)
        and min(len(upper.text), len(row.text)) > 4
    ):
        return True
    near = rows[max(0, at - 6) : at + 6]
    if sum(bool(each.phrases[-1].before) for each in near) < 2:
        return False  # verse, or an address
    left, right = (
        float(np.percentile(ends, share))
        for ends, share in (([each.left for each in near], 25), ([each.right for each in near], 75))
    )
    is_centred = abs(upper.left + upper.right - row.left - row.right) < 2 * size
    if is_centred and min(upper.left - left, row.left - left, right - row.right) > size:
        return False
    first = row.phrases[0].places[0]
    had_room = right - upper.right > first.right - first.left + 2 * size
    is_indented = row.left - max(left, upper.left if at - 1 > start else left) > _INDENT * size
    is_hanging = MARKER.match(upper.text) or (
        rows[at + 1 :] and rows[at + 1].left > row.left - _INDENT * size / 2 and row.phrases[-1].after
    )
    is_outdented = (
        at - 1 > start and upper.left - row.left > _INDENT * size and SENTENCE_END.search(upper.text)
    )
    return had_room or bool(is_indented and not is_hanging) or bool(is_outdented)


def _kind(paragraph: list[Row], column: list[Row], bulk: float) -> Kind:
    text = " ".join(row.text for row in paragraph)
    if _CAPTION.match(text) and len(paragraph) < 8:
        return "caption"
    if MARKER.match(text) and not text[0].isalnum():
        return "item"
    letters = sum(phrase.letters for row in paragraph for phrase in row.phrases)
    if (
        len(paragraph) <= 3
        and 3 < letters < 100
        and letters > len(text) / 2
        and _is_heading(paragraph, column, bulk)
    ):
        return "heading"
    return "item" if MARKER.match(text) else "text"


def _is_heading(paragraph: list[Row], column: list[Row], bulk: float) -> bool:
    """Whether the paragraph is a heading: in larger type, or a line of its own over running text."""
    last, size = paragraph[-1], paragraph[-1].size
    if any(phrase.is_sideways for phrase in last.phrases) or last.text.endswith((",", ";")):
        return False
    if min(row.bulk for row in paragraph) > (_LARGER**2 if last.text.endswith(".") else _LARGER) * bulk:
        return True
    following = column[column.index(last) + 1 :][:2]
    is_over_text = any(row.phrases[-1].after for row in following)
    is_over_table = (
        bool(following)
        and all(row.phrases[1:] for row in following)
        and sum(bool(row.phrases[0].after) for row in column) > 3
    )
    if paragraph[1:] or last.phrases[1:] or last.text[0].islower() or not (is_over_text or is_over_table):
        return False
    indent, room = (
        last.left - min(row.left for row in following),
        max(row.right for row in following) - last.right,
    )
    is_centred = indent > 2 * size and abs(indent - room) < 2 * size
    return (
        is_centred
        or last.text.isupper()
        or (room > 2 * size and last.text[-1].isalnum() and not re.match(r"\W", last.text))
    )
