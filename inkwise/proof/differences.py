"""Holds a plan to its scan: each difference between them is repaired, listed, or explained as noise."""

import logging
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.imaging.polygons import Polygons
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask
from inkwise.proof.classifier import BLURRED, INK, NOISE, PATTERN, judge
from inkwise.proof.planes import Planes
from inkwise.proof.proposals import Areas, Strokes, paper_share
from inkwise.proof.repairs import Repair, Repairs
from inkwise.render.canvas import Canvas
from inkwise.render.methods.classical.dither import Dither
from inkwise.render.recipe import Plan, Recipe, Zone
from inkwise.render.syntax import MOST_BOXES, MOST_ZONES

_log = logging.getLogger(__name__)

# The probability of ink from which a piece is restored or listed, and below which it is erased.
_RESTORE, _LIST, _ERASE = 0.7, 0.45, 0.05
_LETTER = 0.1  # square type heights: less ink than this is not listed
_OUT_OF_FOCUS = 0.12  # the share of the print
_COVERS = 0.35  # of a line's own ink
_WHOLE = 0.85  # an area with this share of ink is not missing
_LIKE_PAPER = 0.75  # of the sheet's brightness: a ground that is darker is a bed or a binding
_SPARE = 100  # zones and boxes that a plan keeps free for an operator


class Proof(NamedTuple):
    plan: Plan  # with its repairs
    lost: tuple[Box, ...]  # what it lacks, or may lack, in the canvas's unscaled pixels
    blurred: bool  # print is out of focus


def compare(
    canvas: Canvas, plan: Plan, lines: Sequence[Box], type_height: float, repair: bool = True
) -> Proof:
    """`lines` and `type_height` are in the canvas's unscaled pixels. Without `repair`, the plan stays as it
    is, and what would be restored is listed."""
    planes = _planes(canvas, plan, type_height)
    strokes = Strokes(planes)
    classes = judge("strokes", strokes.features)
    real, writing = 1 - classes[:, NOISE], classes[:, INK] + classes[:, BLURRED]
    on_sheet, in_lines = strokes.mean(strokes.on(planes.on_sheet)) > 127, planes.painted(lines)
    lacking = ~strokes.kept & np.where(on_sheet, real > _LIST, _cut_off(planes, strokes, classes))
    repairs = Repairs(planes, plan.base)
    fills, doubtful = _areas(planes, repairs, lines)
    if repair:
        chosen = (lacking & on_sheet & (writing > _RESTORE))[strokes.label]
        chosen &= ~_covering(planes, strokes, chosen, lines)
        unfounded = (strokes.kept & (real < _ERASE) & (strokes.mean(strokes.on(in_lines)) == 0))[
            strokes.label
        ]
        blurred = np.zeros_like(planes.ink)
        blurred[strokes.y, strokes.x] = 255 * (classes.argmax(axis=1) == BLURRED)[strokes.label]
        added = [*fills, *repairs.strokes(strokes.y[chosen], strokes.x[chosen], blurred)]
        erased = [*_blots(planes, repairs), *repairs.specks(strokes.y[unfounded], strokes.x[unfounded])]
        repaired, left_out = _with_repairs(plan, added, erased)
        fills = [one for one in fills if one in left_out]
        if repaired != plan:
            # What came back in part is seen to be there, and needs no box.
            ink = planes.near(planes.ink_of(canvas.render(plan := repaired)))
            lacking &= strokes.mean(strokes.on(ink)) < 127
    lost = [*doubtful, *(one.box for one in fills), *_outlined(planes, strokes, lacking)]
    print_area = np.minimum(strokes.area / planes.height**2, 2) * on_sheet
    is_blurred = print_area @ classes[:, BLURRED] > _OUT_OF_FOCUS * (print_area @ writing + 20)
    _log.debug("of %d proposals, the proof lists %s", len(strokes), lost)
    return Proof(plan, tuple(sorted(lost, key=lambda box: (box.y, box.x))), bool(is_blurred))


def restored(canvas: Canvas, plan: Plan, box: Box, type_height: float) -> Plan:
    """With one more zone, which brings back what the scan shows in the box, whatever it is taken for."""
    planes = _planes(canvas, plan, type_height)
    repairs, within = Repairs(planes, plan.base), planes.box(box).grown(1, 1).intersection(planes.frame)
    areas = Areas(planes, kept=False)
    for index in np.flatnonzero(areas.inked < _WHOLE).tolist():
        fill = repairs.area(areas, index)
        if 2 * fill.box.intersection(box).area > max(box.area, fill.box.area):
            return plan.with_zones(Zone.of("mark", *fill))
    missing = cv2.subtract(planes.strokes, planes.near(planes.ink))[within.slices]
    peaks = np.where(missing > 0, planes.peak[within.slices], 0)
    # The grain in the box is not what was meant.
    y, x = np.nonzero(peaks >= 0.6 * np.percentile(peaks[missing > 0], 90) if missing.any() else peaks == 0)
    recipe, _ = repairs.traced(within, y + within.y, x + within.x)
    if sheet := plan.base.sheet:
        corners = (box.x, box.y), (box.right, box.y), (box.right, box.bottom), (box.x, box.bottom)
        plan = plan if planes.on_sheet[within.slices].all() else plan.with_base(sheet=(*sheet, corners))
    return plan.with_zones(Zone.of("mark", recipe, box))


def ink_outside(pixels: Array, kept: Polygons, type_height: float) -> list[Box]:
    """The writing on a scan that lies outside all the `kept` outlines. All is in the scan's pixels."""
    planes = Planes(pixels, np.full((1, 1), 255, np.uint8), type_height, kept)
    # The darker strokes within stand in for a bitmap, as print to compare with.
    inside = planes.strokes & planes.on_sheet
    planes.ink = inside & (planes.peak > 0.7 * cv2.mean(planes.peak, inside)[0]) * np.uint8(255)
    strokes = Strokes(planes)
    outside = strokes.mean(strokes.on(planes.on_sheet)) < 127
    return _outlined(planes, strokes, outside & _cut_off(planes, strokes, judge("strokes", strokes.features)))


def _planes(canvas: Canvas, plan: Plan, type_height: float) -> Planes:
    base, opaque = plan.base, [zone for zone in plan.zones if not (zone.recipe.add or zone.recipe.erase)]
    polarity = [
        (canvas.frame, base.invert),
        *((box, zone.recipe.invert) for zone in opaque for box in zone.boxes),
    ]
    return Planes(
        canvas.scan.grey("black") if base.grey == "black" else canvas.scan.pixels,
        canvas.render(plan),
        type_height,
        base.sheet,
        polarity if any(is_light for _, is_light in polarity) else (),
        [box for zone in plan.zones if _is_explained(zone) for box in zone.boxes],
    )


def _is_explained(zone: Zone) -> bool:
    """A picture, or show-through that was seen to read in a mirror."""
    return isinstance(zone.recipe.method, Dither) or (zone.role == "panel" and zone.recipe.erase)


def _cut_off(planes: Planes, strokes: Strokes, classes: Array) -> Array:
    """Off the sheet, only what is surely writing, and on paper, counts."""
    ground = paper_share(planes)[strokes.y // planes.cell, strokes.x // planes.cell]
    counts: Array = (1 - classes[:, NOISE] - classes[:, PATTERN] > _RESTORE) & (
        strokes.mean(ground) > _LIKE_PAPER
    )
    return counts


def _areas(planes: Planes, repairs: Repairs, lines: Sequence[Box]) -> tuple[list[Repair], list[Box]]:
    """The fills for the wide shapes that the bitmap lacks, and the boxes of those that are only listed."""
    areas, fills, doubtful = Areas(planes, kept=False), [], []
    real = judge("areas", areas.features)[:, INK]
    for index in np.flatnonzero((real > _LIST) & (areas.inked < _WHOLE)).tolist():
        fill = repairs.area(areas, index)
        # A line that is no larger than the shape lies on it, or within its box. It is not the shape itself.
        covers = any(
            fill.box.intersection(line).area > 0.25 * min(line.area, fill.box.area)
            and min(line[2:]) < 0.7 * fill.box.h
            for line in lines
        )
        if real[index] > _RESTORE and not covers:
            fills.append(fill)
        else:
            doubtful.append(fill.box)
    return fills, doubtful


def _blots(planes: Planes, repairs: Repairs) -> list[Repair]:
    areas = Areas(planes, kept=True)
    real = judge("areas", areas.features)[:, INK]
    return [repairs.area(areas, index) for index in np.flatnonzero(real < 1 - _RESTORE).tolist()]


def _covering(planes: Planes, strokes: Strokes, chosen: Array, lines: Sequence[Box]) -> Array:
    """The chosen pixels that would bury a line under strokes that are too large to be its own."""
    buried: Mask = np.zeros_like(planes.ink)
    sizes = np.zeros(planes.ink.shape, np.uint16)
    sizes[strokes.y[chosen], strokes.x[chosen]] = np.minimum(strokes.w, strokes.h)[strokes.label[chosen]]
    for line in map(planes.box, lines if chosen.any() else ()):
        own = np.count_nonzero(planes.ink[line.slices])
        if np.count_nonzero(sizes[line.slices] > 1.5 * min(line[2:])) > _COVERS * own > 0.01 * line.area:
            buried[line.slices] = 255
    covering: Array = strokes.on(buried) > 0
    return covering


def _with_repairs(plan: Plan, added: list[Repair], erased: list[Repair]) -> tuple[Plan, list[Repair]]:
    """The plan with the repairs that it has room for, and the others."""
    room = MOST_BOXES - _SPARE - sum(len(zone.boxes) for zone in plan.zones)
    boxes: dict[Recipe, list[Box]] = defaultdict(list)
    left_out = []
    for one in (*added, *erased):
        if room > 0 and (one.recipe in boxes or len(plan.zones) + len(boxes) < MOST_ZONES - _SPARE):
            boxes[one.recipe].append(one.box)
            room -= 1
        else:
            left_out.append(one)
    erasing_first = sorted(boxes, key=lambda recipe: recipe.add)
    return plan.with_zones(*(Zone.of("mark", recipe, *boxes[recipe]) for recipe in erasing_first)), left_out


def _outlined(planes: Planes, strokes: Strokes, chosen: Array) -> list[Box]:
    """A box for each cluster of the chosen pieces that amounts to a letter, in the scan's pixels."""
    if not chosen.any():
        return []
    among = chosen[strokes.label]
    y, x = strokes.y[among], strokes.x[among]
    cells = np.zeros_like(planes.coarse(planes.ink))
    cells[y // planes.cell, x // planes.cell] = 255
    clusters = Components(cv2.dilate(cells, square(1.2 * planes.height / planes.cell)))
    cluster = clusters.labels[y // planes.cell, x // planes.cell]
    boxes = []
    for label in np.flatnonzero(np.bincount(cluster) >= _LETTER * planes.height**2):
        points = np.column_stack((x, y))[cluster == label].astype(np.int32)
        boxes.append(planes.box_back(Box(*cv2.boundingRect(points)).grown(2, 2)))
    return boxes
