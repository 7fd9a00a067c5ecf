"""Holds a plan to its scan: each difference between them is repaired, listed, or explained as noise."""

import logging
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import over, square
from inkwise.imaging.polygons import Polygons
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask
from inkwise.proof.classifier import INK, judge
from inkwise.proof.planes import Pixels, Planes
from inkwise.proof.proposals import Areas, Strokes
from inkwise.proof.repairs import Repair, Repairs, with_repairs
from inkwise.render.canvas import Canvas
from inkwise.render.methods.classical.dither import Dither
from inkwise.render.methods.classical.ink_level import InkLevel
from inkwise.render.methods.classical.white import White
from inkwise.render.recipe import Plan, Zone

_log = logging.getLogger(__name__)

# The probability of ink from which a piece is restored or listed, and below which it is erased.
_RESTORE, _LIST, _ERASE = 0.7, 0.55, 0.04
_MAYBE = 0.2  # from which it is judged with its neighbours
_CERTAIN = 0.85  # from which it is listed off the sheet too
_VISIBLE = 18.5  # darkness, of 255: what is paler is a smudge, and in black it would be a blot
_RULE = 10  # type heights; a longer piece shows even so
_ALIKE = 1.6  # the ratio of two depths
_DOT, _STOP, _LETTER = 0.03, 0.1, 0.2  # square type heights; a box of doubtful ink must amount to a letter
_OUT_OF_FOCUS, _PASSAGE = 0.1, 8  # the share of the print; the most square type heights that a piece counts
_BACK = 0.5  # a piece of which so much came back is seen to be there, and needs no box
_COVERS = 0.45  # of a line's own ink
_SOLID = 0.35  # type heights: a wider shape is no stroke
_PALE = 0.68  # of the paper's grey
_WRITTEN_ON = 0.004  # the share of a ground that its letters cover, at least


class Proof(NamedTuple):
    plan: Plan  # with its repairs
    lost: tuple[Box, ...]  # what it lacks, or may lack, in the canvas's unscaled pixels
    blurred: bool  # print is out of focus


def compare(
    canvas: Canvas, plan: Plan, lines: Sequence[Box], type_height: float, repair: bool = True
) -> Proof:
    """Compares the plan's bitmap with the scan, repairs what it can, and lists the rest.

    `lines` and `type_height` are in the canvas's unscaled pixels. Without `repair`, the plan stays as it is,
    and what would be restored is listed.
    """
    planes = _planes(canvas, plan, type_height)
    strokes, repairs, in_lines = Strokes(planes), Repairs(planes, plan.base), planes.painted(lines)
    noise, ink, blurred, pattern = judge("strokes", strokes.features).T
    on_sheet, size = strokes.share(planes.on_sheet) > 0.5, strokes.area / planes.height**2
    amount = np.minimum(size, _PASSAGE) * on_sheet
    is_blurred = amount @ (blurred > _RESTORE) > _OUT_OF_FOCUS * (amount @ (ink + blurred)) + _PASSAGE / 2
    # On a page that is in focus, a soft shape is a stain or the other side.
    writing = _by_like_darkness(strokes, size, ink + is_blurred * blurred)
    writing = np.maximum(writing, _together(planes, strokes, ~strokes.kept & (writing > _MAYBE), writing))
    # An inverted panel is there for its lines, which are read back. Its screen or its grain is no ink.
    writing[(strokes.share(planes.light) > 0.5) != plan.base.invert] = 0
    writing[(strokes.depth < _VISIBLE) & (np.maximum(strokes.w, strokes.h) < _RULE * planes.height)] = 0
    lacking = ~strokes.kept & np.where(on_sheet, writing + pattern > _LIST, ink > _CERTAIN)
    fills, lost = _lacking_areas(planes, repairs, in_lines)
    if repair:
        # A stop is too small to be listed, so on clean paper it gets the benefit of the doubt.
        is_clean = 2 * np.count_nonzero(noise > 0.5) < np.count_nonzero(strokes.kept)
        needed = np.where(is_clean & (size < _STOP), 0.5 - 0.25 * strokes.share(in_lines), _RESTORE)
        is_sure = ~strokes.kept & on_sheet & (writing > needed)
        is_sure &= _together(planes, strokes, lacking, pattern) < 2 * _MAYBE  # a grid's crumbs go with it
        is_soft = is_sure & is_blurred & (blurred > _MAYBE * ink)
        traced = _clear_of_lines(planes, strokes.pixels(is_sure & ~is_soft), lines)
        specks = strokes.kept & (1 - noise < _MAYBE) & (strokes.share(in_lines) == 0)
        specks &= np.maximum(noise, _together(planes, strokes, specks, noise)) > 1 - _ERASE
        found = [*fills, *repairs.strokes(traced), *repairs.blurred(strokes.pixels(is_soft))]
        found += [*_blots(planes, repairs, in_lines), *repairs.erased(strokes.pixels(specks))]
        plan, left = with_repairs(plan, found)
        fills = [one for one in fills if one in left]
        if is_sure.any():
            lacking &= is_soft | (strokes.share(planes.near(planes.ink_of(canvas.render(plan)))) < _BACK)
    lacking = (lacking | (~strokes.kept & (ink > _CERTAIN) & (not repair))) & (size > _DOT)
    is_certain = (on_sheet & (ink > _CERTAIN) & (not repair))[strokes.label[lacking[strokes.label]]]
    lost += [*(one.box for one in fills), *_outlined(planes, strokes.pixels(lacking), is_certain)]
    _log.debug("of %d proposals, the proof lists %s", len(strokes), lost)
    return Proof(plan, tuple(sorted(lost, key=lambda box: (box.y, box.x))), bool(is_blurred))


def restored(canvas: Canvas, plan: Plan, box: Box, type_height: float) -> Plan:
    """Adds a zone that brings back what the scan shows in the box, whatever it is taken for."""
    planes = _planes(canvas, plan, type_height)
    repairs, within = Repairs(planes, plan.base), planes.box(box).grown(1, 1).intersection(planes.frame)
    areas = Areas(planes, kept=False)
    for index in np.flatnonzero(areas.lacks_ink).tolist():
        fill = repairs.area(areas, index)
        if box.lies_in(fill.box) and fill.box.lies_in(box):
            return plan.with_zones(Zone.of("mark", *fill))
    missing = cv2.subtract(planes.strokes, planes.near(planes.ink))[within.slices]
    peaks = np.where(missing > 0, planes.peak[within.slices], 0)
    # The grain in the box is not what was meant.
    y, x = np.nonzero(peaks >= 0.6 * np.percentile(peaks[missing > 0], 90) if missing.any() else peaks == 0)
    recipe, _ = repairs.traced(within, (y + within.y, x + within.x))
    if sheet := plan.base.sheet:
        corners = (box.x, box.y), (box.right, box.y), (box.right, box.bottom), (box.x, box.bottom)
        plan = plan if planes.on_sheet[within.slices].all() else plan.with_base(sheet=(*sheet, corners))
    return plan.with_zones(Zone.of("mark", recipe, box))


def ink_outside(pixels: Array, kept: Polygons, type_height: float) -> list[Box]:
    """Finds the writing on a scan that lies outside all the `kept` outlines. All is in the scan's pixels."""
    planes = Planes(pixels, np.full((1, 1), 255, np.uint8), type_height, kept)
    # The darker strokes within stand in for a bitmap, as print to compare with.
    inside: Mask = planes.strokes & planes.on_sheet
    planes.ink = inside & (planes.peak > 0.7 * cv2.mean(planes.peak, inside)[0]) * np.uint8(255)
    strokes = Strokes(planes)
    is_cut_off = judge("strokes", strokes.features)[:, INK] > _CERTAIN
    return _outlined(planes, strokes.pixels(is_cut_off & (strokes.share(planes.on_sheet) < 0.5)))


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
    """Whether the zone differs from the scan on purpose: a picture, an operator's erasure, or a panel
    that leaves out show-through, a texture or a highlighter."""
    method = zone.recipe.method
    drops_its_ground = (
        zone.recipe.erase or zone.recipe.grey == "max" or (isinstance(method, InkLevel) and method.share > 0)
    )
    return isinstance(method, Dither | White) or (zone.role == "panel" and drops_its_ground)


def _clusters(planes: Planes, pixels: Pixels) -> Array:
    """Numbers the pixels by cluster. Those within a type's height of one another are in the same one."""
    at, cells = (pixels[0] // planes.cell, pixels[1] // planes.cell), np.zeros_like(planes.coarse(planes.ink))
    cells[at] = 255
    numbers: Array = Components(cv2.dilate(cells, square(planes.height / planes.cell))).labels[at]
    return numbers


def _by_like_darkness(strokes: Strokes, size: Array, ink: Array) -> Array:
    """Lowers a piece's probability of ink if most missing pieces of its darkness are noise."""
    order = np.argsort(strokes.depth)
    weight = np.minimum(size, 1) * ~strokes.kept
    totals = np.pad(np.cumsum(np.stack((weight * ink, weight))[:, order], axis=1), ((0, 0), (1, 0)))
    paler, darker = (np.searchsorted(strokes.depth[order], strokes.depth * by) for by in (1 / _ALIKE, _ALIKE))
    real, alike = totals[:, darker] - totals[:, paler] + 0.6  # so that a few flecks count for little
    odds = ink * np.clip(real / alike / _RESTORE, 0.45, 1) ** 3
    adjusted: Array = odds / np.maximum(odds + 1 - ink, 1e-9)
    return adjusted


def _together(planes: Planes, strokes: Strokes, chosen: Array, values: Array) -> Array:
    """Averages the chosen pieces' values by cluster, so that a stamp's palest letter goes with its ring."""
    cluster, labels = _clusters(planes, strokes.pixels(chosen)), strokes.label[chosen[strokes.label]]
    means, together = (
        np.bincount(cluster, values[labels]) / np.maximum(np.bincount(cluster), 1),
        values.copy(),
    )
    together[labels] = means[cluster]
    return together


def _lacking_areas(planes: Planes, repairs: Repairs, in_lines: Mask) -> tuple[list[Repair], list[Box]]:
    """Gives fills for the wide shapes that the bitmap lacks, and boxes for those that are only listed."""
    areas, fills, listed, type_height = Areas(planes, kept=False), [], [], planes.height / planes.zoom
    ink = judge("areas", areas.features)[:, INK]
    # A shape that is written on is a ground, and is white by design.
    is_ground = (areas.written_on > _WRITTEN_ON) & (
        areas.is_even | (areas.share(planes.coarse(in_lines)) > 0.25)
    )
    for index in np.flatnonzero((ink > _LIST) & (areas.lacks_ink | areas.is_hollow) & ~is_ground).tolist():
        fill = repairs.area(areas, index)
        within = planes.box(fill.box).slices
        around = planes.light[planes.box(fill.box.grown(2 * type_height, 2 * type_height)).slices]
        if around.min() != around.max():
            continue  # and so is a band whose lines are inverted
        if ink[index] > _RESTORE and (areas.is_solid[index] or not in_lines[within].any()):
            fills.append(fill)
        else:
            listed.append(fill.box)
    return fills, listed


def _blots(planes: Planes, repairs: Repairs, in_lines: Mask) -> Iterator[Repair]:
    """Erases blots, and dithers any other wide black shape that is pale on the scan."""
    areas = Areas(planes, kept=True)
    # Whatever the classifier says, a dark shape with a sharp outline is no shadow. It may be a redaction.
    is_printed = areas.is_dark & (areas.sharp_rim > 0.5)
    yield from repairs.unblotted(
        areas.pixels((judge("areas", areas.features)[:, INK] < _MAYBE) & ~is_printed)
    )
    wide = square(_SOLID * planes.height)
    pale = over(cv2.blur(to_grey(planes.scan), wide.shape), _PALE * planes.usual_paper)
    outside_lines: Mask = planes.ink & pale & ~(in_lines | planes.skipped)
    shapes = Components(cv2.morphologyEx(outside_lines, cv2.MORPH_OPEN, wide))
    rows, columns = np.nonzero(shapes.mask(shapes.area > planes.height**2))
    yield from repairs.toned((rows, columns))


def _clear_of_lines(planes: Planes, pixels: Pixels, lines: Sequence[Box]) -> Pixels:
    """Drops the pixels that would bury a line's letters. A lost letter lies in a gap, and buries none."""
    added = planes.mask(pixels)
    for line in map(planes.box, lines if len(pixels[0]) else ()):
        own, across = planes.ink[line.slices], int(line.h > line.w)
        over_letters = np.count_nonzero(added[line.slices], across)[own.any(across)].sum()
        if over_letters > _COVERS * np.count_nonzero(own) > _LETTER * planes.height**2:
            added[line.slices] = 0
    is_clear = added[pixels] > 0
    return pixels[0][is_clear], pixels[1][is_clear]


def _outlined(planes: Planes, pixels: Pixels, is_certain: Array | bool = False) -> list[Box]:
    """Boxes each cluster of pixels that is as large as a letter or is surely ink, in the scan's pixels."""
    least = _LETTER * planes.height**2
    cluster, points = _clusters(planes, pixels), np.column_stack(pixels[::-1]).astype(np.int32)
    return [
        planes.box_back(Box(*cv2.boundingRect(points[cluster == number])).grown(2, 2))
        for number in np.flatnonzero(
            np.bincount(cluster, np.ones(len(cluster)) + least * is_certain) >= least
        )
    ]
