"""The second engine's testimony: what it reads on the scan wherever Tesseract is unsure or reads nothing."""

import logging

import numpy as np

from inkwise.analysis.spans import band, spans
from inkwise.geometry.affine import Scale
from inkwise.imaging.colour import to_grey
from inkwise.imaging.darkness import paper_level
from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading
from inkwise.render.detectors.text_line import TextLine
from inkwise.scoring.rows import in_rows
from inkwise.scoring.unread import rules, unread_areas
from inkwise.search.context import Context

_log = logging.getLogger(__name__)
_READ_AT = 24  # pixels of type
_MOST_PIXELS = 9_000_000  # at that size


def testimony(context: Context, scan_reading: Reading) -> Reading:
    """It depends on the scan alone, so it judges every bitmap alike.

    With no second engine, Tesseract gets a second look at what it left unread, such as a table's cells.
    """
    session, lines, bands = context.session, scan_reading.lines, []
    if session.has_witness:
        # A line with few sure words may lie anywhere, so the detector finds it afresh.
        lines = tuple(line for line in lines if not line.is_column and _is_anchored(line))
        bands = [
            band(line.words, span, context.canvas.frame)
            for line in lines
            for span in spans(line.words, _doubtful(context, line))
        ]
    covered = [*(one.box for one in bands), *(word.box for line in lines for word in line.words)]
    areas = unread_areas(context.layout, covered, context.tuning.most_unread_areas)
    read = session.each(lambda one: _read_band(context, one), bands)
    read += session.each(lambda area: _read_area(context, area, covered), areas)
    _log.debug("%d runs of doubtful words and %d unread areas were read again", len(bands), len(areas))
    return Reading(lines=tuple(line for reading in read for line in reading.lines))


def whole_testimony(context: Context) -> Reading | None:
    """The witness's own reading of the whole scan: dearer, and a better vote for the text.

    None if there is no witness, or if the page holds more type than its detector can take in at once.
    """
    frame = context.canvas.frame
    fits = frame.area * (_READ_AT / context.layout.type_height) ** 2 <= _MOST_PIXELS
    return _read_area(context, frame, []) if context.session.has_witness and fits else None


def _is_anchored(line: Line) -> bool:
    return sum(word.confidence >= 0.6 for word in line.words) >= 0.5 * len(line.words)


def _doubtful(context: Context, line: Line) -> list[bool]:
    lexicon, sure = context.session.lexicon, context.budget.needs_no_witness
    doubtful = [word.confidence < sure or not lexicon.knows(word.text) for word in line.words]
    # A short word between two doubtful ones costs less to read than to cut around.
    padded = [False, *doubtful, False]
    return [
        padded[index + 1] or (len(word.text) <= 3 and (padded[index] or padded[index + 2]))
        for index, word in enumerate(line.words)
    ]


def _read_band(context: Context, line: TextLine) -> Reading:
    return context.session.witness(line.levelled(context.raw_pixels[line.box.slices]), "line").mapped(
        line.placed
    )


def _read_area(context: Context, area: Box, covered: list[Box]) -> Reading:
    crop, height = context.raw_pixels[area.slices], context.layout.type_height
    crop = 255 - crop if context.layout.is_negative else crop.copy()
    erased = (
        np.zeros(crop.shape[:2], bool) if context.session.has_witness else rules(to_grey(crop), height) > 0
    )
    for box in covered:
        erased[box.intersection(area).moved(-area.x, -area.y).slices] = True
    if erased.any():
        crop[erased] = paper_level(crop, 1.2 * height)[erased]
    resize = Scale(Box.of(crop), min(3, _READ_AT / height))
    if context.session.has_witness:
        reading = in_rows(context.session.witness(resize.pixels(crop), "page"))
    else:
        reading = context.session.page(resize.pixels(crop))
        sure = (
            line
            for line in reading.lines
            if min(word.confidence for word in line.words) >= context.tuning.sure_at_second_look
        )
        reading = Reading(lines=tuple(sure))
    return reading.mapped(lambda box: resize.box_back(box).moved(area.x, area.y))
