"""Which characters a page shows, found by drawing it without them.

A character is shown if taking it away changes most of the pixels that its glyph covers. So one test finds
text that is covered, clipped, transparent, in its ground's colour or on a layer that is switched off.
"""

import ctypes
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import reduce
from typing import Any, NamedTuple

import cv2
import numpy as np
from pypdfium2 import raw

from inkwise.decode.pdf.render import Sheet
from inkwise.model.box import Box
from inkwise.model.pixels import Array

_LEAST_CONTRAST = 16  # grey levels, in any channel
_LEAST_SHOWN = 0.6  # of a glyph's pixels; a line through a word takes less than the rest
_LEAST_UNCLIPPED = 0.5  # of a letter's width and of its height
_MOST_OVERLAP = 0.15  # of a glyph's box, with glyphs that are taken away at the same time
_MOST_PASSES = 12  # text that is heaped deeper counts as hidden, and is left to OCR
_DEEPEST_FORM = 64  # PDFium parses none deeper


class Glyph(NamedTuple):
    box: Box
    owner: int  # the address of its text object
    is_letter: bool


def address(handle: Any) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0


def objects_of(page: Any) -> dict[int, Any]:
    """The page's objects by their addresses, in the order in which they are drawn."""
    return {address(item.raw): item for item in page.get_objects(max_depth=_DEEPEST_FORM)}


def shown_glyphs(
    page: Any, sheet: Sheet, pixels: Array, glyphs: Collection[Glyph], is_redrawn: bool
) -> set[Glyph]:
    """The glyphs that `pixels` show. `is_redrawn` if `page` may look otherwise; it is unusable after."""
    objects = {key: item for key, item in objects_of(page).items() if item.type != raw.FPDF_PAGEOBJ_FORM}
    texts = {key for key, item in objects.items() if item.type == raw.FPDF_PAGEOBJ_TEXT}
    twins = texts - {glyph.owner for glyph in glyphs}  # of text that is printed twice, PDFium lists one
    passes = [(each, _window(each)) for each in _passes(glyphs, sheet.frame)]
    changes = []
    for members, window in passes:
        taken = [objects[key] for key in twins | {glyph.owner for glyph in members}]
        whole = sheet.draw(page, window) if is_redrawn else None
        _set_active(taken, False)
        without = sheet.draw(page, window)
        _set_active(taken, True)
        change = _difference(pixels[window.slices], without)
        changes.append(change if whole is None else np.minimum(change, _difference(whole, without)))
    _set_active(objects.values(), False)
    shown: set[Glyph] = set()
    for (members, window), change in zip(passes, changes, strict=True):
        ink = _ink(page, sheet, window, [objects[key] for key in {glyph.owner for glyph in members}])
        places = ((glyph, glyph.box.moved(-window.x, -window.y).slices) for glyph in members)
        shown.update(glyph for glyph, at in places if _is_shown(ink[at], change[at], glyph.is_letter))
    return shown


def _passes(glyphs: Iterable[Glyph], frame: Box) -> list[list[Glyph]]:
    """Groups the glyphs so that none overlaps another of its group, which could hide its absence."""
    by_owner = defaultdict(list)
    for glyph in glyphs:
        by_owner[glyph.owner].append(glyph)
    passes: list[tuple[list[Glyph], Array]] = []
    for run in sorted(by_owner.values(), key=lambda run: -max(glyph.box.area for glyph in run)):
        free = next((each for each in passes if _is_free(each[1], run)), None)
        if free is None and len(passes) < _MOST_PASSES:
            passes.append(free := ([], np.zeros((frame.h, frame.w), bool)))
        if free is not None:
            free[0].extend(run)
            for glyph in run:
                free[1][glyph.box.slices] = True
    return [members for members, _ in passes]


def _is_free(taken: Array, run: Sequence[Glyph]) -> bool:
    return all(np.count_nonzero(taken[box.slices]) <= _MOST_OVERLAP * box.area for box, *_ in run)


def _window(glyphs: Sequence[Glyph]) -> Box:
    return reduce(Box.union, (glyph.box for glyph in glyphs))


def _ink(page: Any, sheet: Sheet, window: Box, texts: Sequence[Any]) -> Array:
    """How much of each pixel these texts cover, from 0 to 255. Every other object is inactive."""
    for text in texts:
        raw.FPDFPageObj_SetFillColor(text, 0, 0, 0, 255)
        raw.FPDFPageObj_SetStrokeColor(text, 0, 0, 0, 255)
    _set_active(texts, True)
    alone = sheet.draw(page, window, has_annotations=False)
    _set_active(texts, False)
    return cv2.bitwise_not(cv2.cvtColor(alone, cv2.COLOR_RGB2GRAY))


def _is_shown(ink: Array, change: Array, is_letter: bool) -> bool:
    darkest = int(ink.max())
    if darkest < _LEAST_CONTRAST:
        return False
    is_glyph = ink > darkest // 2
    if is_letter:
        _, _, width, height = cv2.boundingRect((ink > darkest // 8).view(np.uint8))
        if min((height + 2) / ink.shape[0], (width + 2) / ink.shape[1]) < _LEAST_UNCLIPPED:
            return False
    changed = change[is_glyph] >= _LEAST_CONTRAST
    return bool(np.count_nonzero(changed) >= _LEAST_SHOWN * changed.size)


def _difference(one: Array, other: Array) -> Array:
    return reduce(cv2.max, cv2.split(cv2.absdiff(one, other)))


def _set_active(objects: Iterable[Any], is_active: bool) -> None:
    for item in objects:
        raw.FPDFPageObj_SetIsActive(item, is_active)
