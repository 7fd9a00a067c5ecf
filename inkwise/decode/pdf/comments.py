"""Tells a page's comments from the annotations that are drawn into its image."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import cv2
import numpy as np
from pypdfium2 import raw

from inkwise.decode.pdf.render import Sheet
from inkwise.model.box import Box
from inkwise.model.pixels import Array

_NOTES = (raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_CARET, raw.FPDF_ANNOT_FILEATTACHMENT, raw.FPDF_ANNOT_SOUND)
# Stamps, ink, typed text and fields are in neither list: pages are signed and filled in with them.
_MARKS = (
    raw.FPDF_ANNOT_HIGHLIGHT,
    raw.FPDF_ANNOT_UNDERLINE,
    raw.FPDF_ANNOT_SQUIGGLY,
    raw.FPDF_ANNOT_STRIKEOUT,
    raw.FPDF_ANNOT_LINE,
    raw.FPDF_ANNOT_SQUARE,
    raw.FPDF_ANNOT_CIRCLE,
    raw.FPDF_ANNOT_POLYGON,
    raw.FPDF_ANNOT_POLYLINE,
)
_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_EDGE = 24  # grey levels
_EDGE_LEFT = 0.2  # the share of an edge's contrast under which it is gone
_BLACK = 64
_THINNEST_COVER = 3  # points; a line through a word is thinner


def leave_out_comments(page: Any, sheet: Sheet) -> tuple[int, ...]:
    """Hides the page's comments, and returns their indices. A mark that covers print stays drawn."""
    flags, marks = {}, {}
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        with _annotation(page, index) as annotation:
            kind, own_flags = raw.FPDFAnnot_GetSubtype(annotation), raw.FPDFAnnot_GetFlags(annotation)
            if kind in _NOTES + _MARKS and not own_flags & _UNSEEN:
                flags[index] = own_flags
                raw.FPDFAnnot_SetFlags(annotation, own_flags | raw.FPDF_ANNOT_FLAG_HIDDEN)
                if kind in _MARKS and raw.FPDFAnnot_GetRect(annotation, rect := raw.FS_RECTF()):
                    marks[index] = sheet.box(rect.left, rect.bottom, rect.right, rect.top)
    covers = [index for index, box in marks.items() if _covers(page, sheet, index, flags[index], box)]
    for index in covers:
        _set_flags(page, index, flags.pop(index))
    return tuple(flags)


def _covers(page: Any, sheet: Sheet, index: int, flags: int, box: Box) -> bool:
    if not box.area:
        return False
    bare = sheet.draw(page, box)
    _set_flags(page, index, flags)
    marked = sheet.draw(page, box)
    _set_flags(page, index, flags | raw.FPDF_ANNOT_FLAG_HIDDEN)
    before, after = _edges(bare), _edges(marked)
    is_gone = (before > _EDGE) & (after < _EDGE_LEFT * before)
    is_gone |= (marked.max(axis=2) < _BLACK) & (bare.max(axis=2) >= _BLACK)
    square = np.ones((max(2, round(_THINNEST_COVER * sheet.pixels_per_point)),) * 2, np.uint8)
    joined = cv2.morphologyEx(np.pad(is_gone, len(square)).view(np.uint8), cv2.MORPH_CLOSE, square)
    return bool(cv2.erode(joined, square).any())


def _edges(pixels: Array) -> Array:
    edges: Array = cv2.morphologyEx(pixels, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8)).max(axis=2)
    return edges


def _set_flags(page: Any, index: int, flags: int) -> None:
    with _annotation(page, index) as annotation:
        raw.FPDFAnnot_SetFlags(annotation, flags)


@contextmanager
def _annotation(page: Any, index: int) -> Iterator[Any]:
    annotation = raw.FPDFPage_GetAnnot(page, index)
    try:
        yield annotation
    finally:
        raw.FPDFPage_CloseAnnot(annotation)
