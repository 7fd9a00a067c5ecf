"""Extracts the words that a PDF page holds as text and also shows."""

import ctypes
import math
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from functools import reduce
from itertools import groupby
from typing import Any

from pypdfium2 import raw

from inkwise.decode.pdf.characters import Character, Place, logical_lines
from inkwise.decode.pdf.layers import is_visible_text, placement
from inkwise.decode.pdf.render import Sheet
from inkwise.decode.pdf.visibility import Glyph, address, objects_of, shown_glyphs
from inkwise.model.box import Box
from inkwise.model.pdf_facts import PdfFacts
from inkwise.model.pixels import Array
from inkwise.model.reading import Line, Reading, Word
from inkwise.model.scripts import characters, is_unspaced

_LINE_END_HYPHENS = "\x02\ufffe"  # as PDFium marks them
_PARAGRAPH_GAP = 0.9  # line heights
_SMALLEST_TYPE = 1.5  # points; smaller type is a way to hide text
_THINNEST_GLYPH = 0.005  # of the type's size; PDFium gives a glyph without ink a height of 0.001
_MARGIN = 0.15  # of each side, where libraries put their notices
_HALF_A_PAGE, _WHOLE_PAGE = 0.5, 0.8  # the shares that images cover
_MOST_IN_A_STAMP = 200  # characters
_LONGEST_FONT_NAME = 128


def own_text(page: Any, sheet: Sheet, pixels: Array, covered: float, is_flattened: bool) -> PdfFacts:
    """`pixels` show the page, and images cover that share of it. `page` can't be drawn afterwards."""
    objects = objects_of(page)
    if not any(map(is_visible_text, objects.values())):
        return PdfFacts(has_hidden_text=any(item.type == raw.FPDF_PAGEOBJ_TEXT for item in objects.values()))
    for item in filter(is_visible_text, objects.values()):
        _widen_if_empty(item)
    upright, rotation = _upright(page), page.get_rotation()
    page.set_rotation(upright)  # PDFium puts lines in the order in which they are shown
    with closing(page.get_textpage()) as text:
        page.set_rotation(rotation)
        found = list(_characters(text, sheet, objects, upright))
    shown = shown_glyphs(page, sheet, pixels, [each.glyph for each in found if each.glyph], is_flattened)
    for before, sign, after in zip(found, found[1:], found[2:], strict=False):
        if sign.glyph and not sign.glyph.is_letter and {before.glyph, after.glyph} <= shown:
            shown.add(sign.glyph)  # such as an underscore that a word's underline runs through
    kept = [each if each.glyph in shown or each.text.isspace() else Character(" ") for each in found]
    reading = _reading(kept, (upright - rotation) % 360)
    missing = tuple(dict.fromkeys(each.missing_font for each in found if each.missing_font))
    return PdfFacts(
        is_typeset=bool(missing or (reading.lines and not _is_a_scan(reading, sheet.frame, covered))),
        has_hidden_text=any(
            each.text.isalnum() and each.glyph not in shown and not each.missing_font for each in found
        ),
        embeds_its_fonts=all(each.is_embedded for each in found),
        missing_fonts=missing,
        words=reading if reading.lines else None,
    )


def _is_a_scan(reading: Reading, frame: Box, covered: float) -> bool:
    """Text in the margins of a large image is a notice, and a little on a page-sized one is a stamp."""
    body = frame.grown(-_MARGIN * frame.w, -_MARGIN * frame.h)
    count = sum(len(word.text) for word in reading.words if word.box.intersection(body).area)
    return covered >= _HALF_A_PAGE and count <= (_MOST_IN_A_STAMP if covered >= _WHOLE_PAGE else 0)


def _widen_if_empty(text: Any) -> None:
    """PDFium lists no characters of a text without width, as one whose glyphs are missing may be."""
    left, _, right, _ = text.get_bounds()
    if left == right and not raw.FPDFFont_GetIsEmbedded(raw.FPDFTextObj_GetFont(text)):
        raw.FPDFTextObj_SetTextRenderMode(text, raw.FPDF_TEXTRENDERMODE_STROKE)
        raw.FPDFPageObj_SetStrokeWidth(text, 1)
        text.set_matrix(text.get_matrix())  # which measures it again


def _upright(page: Any) -> int:
    """The page's rotation at which most of its text is upright."""
    with closing(page.get_textpage()) as text:
        angles = (raw.FPDFText_GetCharAngle(text, index) for index in range(text.count_chars()))
        turns = Counter(-90 * round(math.degrees(angle) / 90) % 360 for angle in angles)
    return max(turns, key=turns.__getitem__, default=0)


def _characters(text: Any, sheet: Sheet, objects: Mapping[int, Any], upright: int) -> Iterator[Character]:
    fonts: dict[int, int] = {}
    for index in range(text.count_chars()):
        letter = chr(min(raw.FPDFText_GetUnicode(text, index), 0x10FFFF))
        item = objects.get(owner := address(raw.FPDFText_GetTextObject(text, index)))
        if letter.isspace() or item is None or not is_visible_text(item):
            is_drawn = item is not None and is_visible_text(item)
            yield Character(letter, place=_place(text, index, upright)) if is_drawn else Character(letter)
            continue
        font, edges = raw.FPDFTextObj_GetFont(item), text.get_charbox(index)
        is_embedded, kind = raw.FPDFFont_GetIsEmbedded(font) == 1, unicodedata.category(letter)
        if ends_line := letter in _LINE_END_HYPHENS:
            letter, kind = "-", "Pd"
        is_mapped = not _is_unmapped(text, index, letter)
        box, size = sheet.box(*edges), _size(text, index)
        is_empty = min(edges[2] - edges[0], edges[3] - edges[1]) <= _THINNEST_GLYPH * size
        # A font that stands in for another has no glyph for it, or draws one by a number that means nothing.
        if not is_embedded and kind[0] in "LNPS" and (is_empty or not is_mapped):
            is_missed = box.area and not _is_out_of_sight(item, edges, objects)
            yield Character(letter, missing_font=_name(font) if is_missed else None, is_embedded=False)
        elif is_empty and not letter.isalnum():  # it has no ink, as a joiner has none
            continue
        elif is_empty or not box.area or size < _SMALLEST_TYPE:
            yield Character(letter)
        else:
            number = fonts.setdefault(address(font), len(fonts))
            glyph, place = Glyph(box, owner, letter.isalnum()), _place(text, index, upright)
            yield Character(letter, glyph, number, is_mapped, is_embedded, place=place)
        if ends_line:
            yield Character("\n")


def _place(text: Any, index: int, upright: int) -> Place:
    raw.FPDFText_GetCharOrigin(text, index, x := ctypes.c_double(), y := ctypes.c_double())
    left, bottom, right, top = text.get_charbox(index, loose=True)
    turn = (-1j) ** (upright // 90)
    pen = complex(x.value, y.value) * turn
    start, end = sorted((complex(*corner) * turn).real for corner in ((left, bottom), (right, top)))
    return Place(round(pen.real, 2), start, end, pen.imag, _size(text, index))


def _is_unmapped(text: Any, index: int, letter: str) -> bool:
    is_private = "\ue000" <= letter < "\uf000"  # from U+F000 on, symbol fonts have their bullets
    is_void = letter == "\ufffd" or unicodedata.category(letter) == "Cc"
    return is_private or is_void or bool(raw.FPDFText_HasUnicodeMapError(text, index) == 1)


def _size(text: Any, index: int) -> float:
    """The type's size in points. A Type 3 font may state any size, so the glyph is measured too."""
    left, bottom, right, top = text.get_charbox(index, loose=True)
    raw.FPDFText_GetMatrix(text, index, matrix := raw.FS_MATRIX())
    stated = abs(raw.FPDFText_GetFontSize(text, index)) * math.hypot(matrix.c, matrix.d)
    return float(max(stated, min(right - left, top - bottom)))


def _is_out_of_sight(item: Any, edges: Sequence[float], objects: Mapping[int, Any]) -> bool:
    """For text that can't be drawn: whether it is transparent or lies under an image, as old OCR does."""
    colour = [ctypes.c_uint() for _ in "RGBA"]
    if raw.FPDFPageObj_GetFillColor(item, *colour) and not colour[3].value:
        return True
    for later in reversed(list(objects.values())):
        if later is item:
            break
        if later.type == raw.FPDF_PAGEOBJ_IMAGE:
            left, bottom, right, top = placement(later).on_rect(0, 0, 1, 1)
            if left <= edges[0] <= right and bottom <= edges[1] <= top:
                return True
    return False


def _name(font: Any) -> str:
    name = ctypes.create_string_buffer(_LONGEST_FONT_NAME)
    raw.FPDFFont_GetBaseFontName(font, name, len(name))
    return "".join(filter(str.isprintable, name.value.decode(errors="replace"))) or "without a name"


def _reading(found: list[Character], turn: Any) -> Reading:
    lines: list[Line] = []
    for row in logical_lines(found):
        runs = (list(run) for is_space, run in groupby(row, lambda each: each.text.isspace()) if not is_space)
        if words := tuple(word for run in runs for word in _words(run)):
            line = Line(words=words)
            paragraph = lines[-1].paragraph + _is_apart(lines[-1].box, line.box) if lines else 0
            lines.append(Line(words=words, paragraph=paragraph))
    return Reading(lines=tuple(lines), turn=turn)


def _words(run: list[Character]) -> Iterator[Word]:
    """In a script without spaces each character is a word, as in OCR's readings."""
    whole, start = "".join(each.text for each in run), 0
    for piece in characters(whole) if is_unspaced(whole) else [whole]:
        members = run[start : start + len(piece)]
        text = piece.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        yield Word(
            text=unicodedata.normalize("NFC", text),
            box=reduce(Box.union, (each.glyph.box for each in members if each.glyph)),
            confidence=all(each.is_mapped for each in members),
            joined=start > 0,
            font=members[0].font,
        )
        start += len(piece)


def _is_apart(one: Box, other: Box) -> bool:
    reach = _PARAGRAPH_GAP * max(min(one.w, one.h), min(other.w, other.h))
    return not one.grown(reach, reach).intersection(other).area
