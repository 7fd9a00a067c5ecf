"""Every line that an engine read on the scan must read on the finished bitmap.

A line that still looks like its scan from end to end needs no reading. One that doesn't is read again. If it
has lost letters, it tries local thresholds, and is listed if none serves.
"""

import logging
from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np
from rapidfuzz.distance import LCSseq

from inkwise.imaging.polygons import as_polygon, corners
from inkwise.imaging.strips import stroke_darkness
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.segmentation import PageLine
from inkwise.ocr.engine import Engine
from inkwise.ocr.line_reading import LineReading
from inkwise.prepare.page import PreparedPage
from inkwise.reading.table import SCAN, View, is_legible
from inkwise.render.recipe import Plan, Recipe, Zone
from inkwise.render.syntax import MOST_ZONES
from inkwise.search.candidates import ON_CLUTTER, PLAIN, SHARPENED, Ground

_log = logging.getLogger(__name__)
_ROWS, _MARGIN = 20, 0.05  # of the strips that are compared
_ALIKE, _INKED = 0.55, 35  # the least correlation along a line; the deviation that shows writing, of 255
_SURE = 0.7  # the confidence of a letter that must not be lost
_FEWEST_LOST = 2
_HARM = 0.06  # the share of a line's sure letters that a repair may cost


class _Loss(NamedTuple):
    line: PageLine
    engine: Engine  # that reads it best on the scan
    reading: LineReading
    unlike: Array  # along the line: where the bitmap doesn't look like the scan

    def letters_lost_in(self, other: LineReading) -> int:
        """Counts the sure letters that the other reading lacks, where the bitmap is unlike the scan."""
        own, places = self.reading.letters, self.reading.places * (len(self.unlike) - 1)
        lacked = (
            edit.src_pos for edit in LCSseq.editops(self.reading.text, other.text) if edit.tag == "delete"
        )
        sure = (
            own[index] for index in lacked if own[index].text.isalnum() and own[index].confidence >= _SURE
        )
        return sum(bool(self.unlike[round(places[letter.first])]) for letter in sure)


def read_back(
    page: PreparedPage, plan: Plan, lines: Sequence[PageLine], repair: bool
) -> tuple[Plan, list[Box]]:
    """Gives the plan with a zone for each line that it had lost, and the boxes of those that stay lost."""
    losses = _losses(page, plan, lines)
    if repair and losses:
        boxes: dict[Recipe, list[Box]] = defaultdict(list)
        for loss in losses:
            if (recipe := _best_recipe(page, plan, loss)) and len(plan.zones) + len(boxes) < MOST_ZONES // 2:
                boxes[recipe] += _boxes(loss, page.canvas.frame)
        plan = plan.with_zones(*(Zone.of("panel", recipe, *own) for recipe, own in boxes.items() if own))
        if plan.base.sheet:
            sheet = (*plan.base.sheet, *(as_polygon(corners(loss.line.box)) for loss in losses[:100]))
            plan = (
                plan.with_base(sheet=sheet) if _losses(page, plan, [loss.line for loss in losses]) else plan
            )
        _log.debug("%d lines were lost, and get %d recipes", len(losses), len(boxes))
        losses = _losses(page, plan, [loss.line for loss in losses])
    _log.debug("of %d lines, %d stay lost", len(lines), len(losses))
    return plan, [box for loss in losses for box in _boxes(loss, page.canvas.frame, _ROWS / 4)]


def without_harmful_repairs(
    page: PreparedPage, before: Plan, after: Plan, lines: Sequence[PageLine]
) -> tuple[Plan, list[Box]]:
    """Takes back the ink that `after` adds to `before` on each line that then reads clearly worse.

    Gives the plan, and for each such line a box around what it now lacks.
    """
    repairs = after.zones[len(before.zones) :]
    added = [box for zone in repairs if zone.recipe.add for box in zone.boxes]
    readings = (page.table.read(lines if added else (), plan) for plan in (before, after))
    withdrawn: list[list[Box]] = []
    for line, old, new in zip(lines, *readings, strict=False):
        if is_legible(old) and old.sure_letters - new.sure_letters > max(
            _FEWEST_LOST, _HARM * old.sure_letters
        ):
            near = line.box.grown(line.thickness / 2, line.thickness / 2)
            withdrawn.append([box for box in added if box.lies_in(near, 0.25)])
    gone = {box for boxes in withdrawn for box in boxes}
    zones = (
        zone.model_copy(
            update={"boxes": tuple(box for box in zone.boxes if not (zone.recipe.add and box in gone))}
        )
        for zone in repairs
    )
    plan = before.with_zones(*(zone for zone in zones if zone.boxes)) if gone else after
    return plan, [reduce(Box.union, boxes) for boxes in withdrawn if boxes]


def _losses(page: PreparedPage, plan: Plan, lines: Sequence[PageLine]) -> list[_Loss]:
    table = page.table
    pairs = zip(*(table.strips(lines, view, _ROWS, _MARGIN) for view in (SCAN, plan)), strict=True)
    unlike = {line: where for line, pair in zip(lines, pairs, strict=True) if (where := _unlike(*pair)).any()}
    found = zip(unlike, table.best_on_scan(list(unlike)), strict=True)
    suspects = [_Loss(line, *best, unlike[line]) for line, best in found if is_legible(best[1])]
    for engine in page.session.engines:
        table.read([loss.line for loss in suspects if loss.engine == engine], plan, engine)
    return [loss for loss in suspects if _lacks(page, loss, plan) >= _FEWEST_LOST]


def _lacks(page: PreparedPage, loss: _Loss, view: View) -> int:
    return loss.letters_lost_in(page.table.read([loss.line], view, loss.engine)[0])


def _unlike(scan: Array, bitmap: Array) -> Array:
    """Marks the columns of a strip in which the scan has writing and the bitmap doesn't match it."""
    strokes, ink = stroke_darkness(scan).astype(np.float32), 255 - bitmap.astype(np.float32)
    sums = np.stack([strokes, ink, strokes * strokes, ink * ink, strokes * ink]).mean(axis=1)
    a, b, aa, bb, ab = cv2.blur(sums, (_ROWS, 1))
    own, other = np.sqrt(np.maximum(aa - a * a, 0)), np.sqrt(np.maximum(bb - b * b, 1))
    unlike = (own > _INKED) & (ab - a * b < _ALIKE * own * other)
    widened: Array = cv2.dilate(unlike.view(np.uint8)[None], np.ones((1, _ROWS + 1), np.uint8))[0] > 0
    return widened


def _best_recipe(page: PreparedPage, plan: Plan, loss: _Loss) -> Recipe | None:
    """Chooses a local threshold for a lost line. None unless one brings back half of its lost letters."""
    ground = Ground(page, [loss.line])
    plain = ground.ink_level(PLAIN)
    recipes = [plain, ground.ink_level(SHARPENED)]
    if ground.is_tinted:
        recipes += ground.network().but(grey="max"), plain.but(grey="max"), plain.but(grey="min")
    recipes += map(ground.ink_level, ON_CLUTTER[:2]) if ground.is_cluttered else ()
    # Letters can be made out through a blot, but less surely.
    best = min(
        recipes,
        key=lambda one: (
            _lacks(page, loss, one),
            -page.table.read([loss.line], one, loss.engine)[0].sure_letters,
        ),
    )
    return best if 2 * _lacks(page, loss, best) <= _lacks(page, loss, plan) else None


def _boxes(loss: _Loss, frame: Box, inset: float = 0) -> list[Box]:
    """Covers a line's lost parts with boxes. A slanted part gets several, to spare other lines."""
    line, boxes = loss.line, []
    step, room = line.length / len(loss.unlike), 0.12 * line.thickness
    whole = cv2.morphologyEx(
        loss.unlike.view(np.uint8)[None], cv2.MORPH_CLOSE, np.ones((1, 4 * _ROWS + 1), np.uint8)
    )
    for start, end in step * np.flatnonzero(np.diff(whole[0] > 0, prepend=False, append=False)).reshape(
        -1, 2
    ):
        start, end = start + step * inset * (start > 0), end - step * inset * (end < line.length - step)
        rise = min(line.box_of(start, end, 0, 0)[2:])
        for one, other in pairwise(np.linspace(start, end, 2 + int(3 * rise / line.thickness))):
            boxes.append(
                line.box_of(one, other, -line.ascent - room, line.descent + room).intersection(frame)
            )
    return [box for box in boxes if box.area]
