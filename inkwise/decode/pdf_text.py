"""The text that a typeset PDF page has of its own. No OCR is as right."""

import ctypes
import math
import unicodedata
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from functools import reduce
from itertools import groupby
from typing import Any, NamedTuple

from pypdfium2 import raw

from inkwise.decode.pdf_layers import is_visible_text, placement
from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading, Word

_FEWEST_OVER_A_PICTURE = 200  # characters; fewer on a page-sized image are a stamp or a header on a scan
_MOST_UNMAPPED = 0.05  # the share of characters that their font gives no meaning
_LINE_END_HYPHENS = "\x02\ufffe"  # as PDFium marks them
_PARAGRAPH_GAP = 0.9  # line heights


class _Character(NamedTuple):
    text: str
    box: Box


def own_text(page: Any, frame: Box, is_covered: bool) -> Reading | None:
    """In the pixels of `frame`. None for a scan, even with hidden text, and for text that is garbled."""
    shown = _shown_text_objects(page, is_covered)
    if not shown:
        return None
    with closing(page.get_textpage()) as text:
        indices = range(text.count_chars())
        visible = [i for i in indices if _address(raw.FPDFText_GetTextObject(text, i)) in shown]
        if len(visible) < (_FEWEST_OVER_A_PICTURE if is_covered else 1):
            return None
        if sum(_is_unmapped(text, index) for index in visible) > _MOST_UNMAPPED * len(visible):
            return None
        angles = Counter(
            round(math.degrees(raw.FPDFText_GetCharAngle(text, index)) / 90) for index in visible
        )
    upright, rotation = -90 * angles.most_common(1)[0][0] % 360, page.get_rotation()
    page.set_rotation(upright)  # PDFium puts lines in the order in which they are shown
    with closing(page.get_textpage()) as text:
        page.set_rotation(rotation)
        characters = [
            each for index in range(text.count_chars()) for each in _characters(page, text, index, frame)
        ]
    reading = _reading(characters, (upright - rotation) % 360)
    return reading if reading.lines else None


def _shown_text_objects(page: Any, is_covered: bool) -> set[int | None]:
    """Some OCR programs hide their text by drawing the scan over it."""
    shown: set[int | None] = set()
    for item in page.get_objects():
        if is_visible_text(item):
            shown.add(_address(item.raw))
        elif is_covered and item.type == raw.FPDF_PAGEOBJ_IMAGE and _is_large(item, page):
            shown.clear()
    return shown


def _is_large(image: Any, page: Any) -> bool:
    a, b, c, d, *_ = placement(image).get()
    return bool(abs(a * d - b * c) > math.prod(page.get_size()) / 2)


def _address(handle: Any) -> int | None:
    return ctypes.cast(handle, ctypes.c_void_p).value


def _is_unmapped(text: Any, index: int) -> bool:
    code: int = raw.FPDFText_GetUnicode(text, index)
    return (
        bool(raw.FPDFText_HasUnicodeMapError(text, index) == 1) or code == 0xFFFD or 0xE000 <= code < 0xF000
    )


def _characters(page: Any, text: Any, index: int, frame: Box) -> Iterator[_Character]:
    letter = chr(min(raw.FPDFText_GetUnicode(text, index), 0x10FFFF))
    if letter.isspace():
        yield _Character(letter, frame)
        return
    left, bottom, right, top = text.get_charbox(index)
    x, y, corners = ctypes.c_int(), ctypes.c_int(), []
    for corner in ((left, bottom), (right, top)):
        raw.FPDF_PageToDevice(page, 0, 0, frame.w, frame.h, 0, *corner, x, y)
        corners.append((x.value, y.value))
    xs, ys = (sorted(axis) for axis in zip(*corners, strict=True))
    box = Box.between(xs[0], ys[0], max(xs[1], xs[0] + 1), max(ys[1], ys[0] + 1)).intersection(frame)
    if box.area and letter in _LINE_END_HYPHENS:
        yield from (_Character("-", box), _Character("\n", box))
    elif box.area and unicodedata.category(letter) != "Cc":
        yield _Character(letter, box)


def _reading(characters: list[_Character], turn: Any) -> Reading:
    lines: list[Line] = []
    for is_end, row in groupby(characters, key=lambda each: each.text in "\r\n"):
        runs = groupby(row, key=lambda each: each.text.isspace())
        if not is_end and (words := tuple(_word(list(run)) for is_space, run in runs if not is_space)):
            line = Line(words=words)
            paragraph = lines[-1].paragraph + _is_apart(lines[-1].box, line.box) if lines else 0
            lines.append(Line(words=words, paragraph=paragraph))
    return Reading(lines=tuple(lines), turn=turn)


def _word(run: list[_Character]) -> Word:
    units = "".join(each.text for each in run).encode("utf-16", "surrogatepass")
    text = unicodedata.normalize("NFC", units.decode("utf-16", "replace"))
    return Word(text=text, box=reduce(Box.union, (each.box for each in run)), confidence=1)


def _is_apart(one: Box, other: Box) -> bool:
    reach = _PARAGRAPH_GAP * max(min(one.w, one.h), min(other.w, other.h))
    return not one.grown(reach, reach).intersection(other).area
