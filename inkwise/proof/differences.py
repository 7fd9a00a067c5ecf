"""Holds a plan to its scan: each difference between them is repaired, listed, or explained as noise."""

import logging
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.imaging.polygons import Polygons
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask
from inkwise.proof.classifier import INK, judge
from inkwise.proof.planes import Pixels, Planes
from inkwise.proof.proposals import Areas, Strokes, paper_share
from inkwise.proof.repairs import Repair, Repairs, with_repairs
from inkwise.render.canvas import Canvas
from inkwise.render.methods.classical.dither import Dither
from inkwise.render.methods.classical.white import White
from inkwise.render.recipe import Plan, Zone

_log = logging.getLogger(__name__)

# The probability of ink from which a piece is restored or listed, and below which it is erased.
_RESTORE, _LIST, _ERASE = 0.7, 0.45, 0.05
_LETTER = 0.1  # square type heights: less ink than this is not listed
_OUT_OF_FOCUS, _PASSAGE = 0.1, 8  # the share of the print; the most square type heights that a piece counts
_BACK = 0.5  # a piece of which so much came back is seen to be there, and needs no box
_COVERS = 0.3  # of a line's own ink, or of a box
_WRITTEN_ON = 0.01  # the share of a ground that its letters cover, at least
_LIKE_PAPER = 0.75  # of the sheet's brightness: a ground that is darker is a bed or a binding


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
    strokes, repairs, in_lines = Strokes(planes), Repairs(planes, plan.base), planes.painted(lines)
    noise, ink, blurred, _ = judge("strokes", strokes.features).T
    on_sheet = strokes.share(planes.on_sheet) > 0.5
    amount = np.minimum(strokes.area / planes.height**2, _PASSAGE) * on_sheet
    is_blurred = amount @ (blurred > _RESTORE) > _OUT_OF_FOCUS * (amount @ (ink + blurred)) + _PASSAGE / 2
    lacking = ~strokes.kept & np.where(on_sheet, 1 - noise > _LIST, _is_cut_off(planes, strokes, ink))
    fills, lost = _lacking_areas(planes, repairs, in_lines)
    if repair:
        is_sure = lacking & on_sheet & (ink + is_blurred * blurred > _RESTORE)
        is_soft = is_sure & (blurred > ink)
        traced = _clear_of_lines(planes, strokes, is_sure & ~is_soft, lines)
        specks = strokes.kept & (1 - noise < _ERASE) & (strokes.share(in_lines) == 0)
        found = [*fills, *repairs.strokes(traced), *repairs.tones(strokes.pixels(is_soft))]
        found += [*_blots(planes, repairs), *repairs.erased(strokes.pixels(specks))]
        plan, left = with_repairs(plan, found)
        fills = [one for one in fills if one in left]
        if is_sure.any():
            lacking &= is_soft | (strokes.share(planes.near(planes.ink_of(canvas.render(plan)))) < _BACK)
    lost += [*(one.box for one in fills), *_outlined(planes, strokes.pixels(lacking))]
    _log.debug("of %d proposals, the proof lists %s", len(strokes), lost)
    return Proof(plan, tuple(sorted(lost, key=lambda box: (box.y, box.x))), bool(is_blurred))


def restored(canvas: Canvas, plan: Plan, box: Box, type_height: float) -> Plan:
    """With one more zone, which brings back what the scan shows in the box, whatever it is taken for."""
    planes = _planes(canvas, plan, type_height)
    repairs, within = Repairs(planes, plan.base), planes.box(box).grown(1, 1).intersection(planes.frame)
    areas = Areas(planes, kept=False)
    for index in np.flatnonzero(areas.lacks_ink).tolist():
        fill = repairs.area(areas, index)
        if 2 * fill.box.intersection(box).area > max(box.area, fill.box.area):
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
    """The writing on a scan that lies outside all the `kept` outlines. All is in the scan's pixels."""
    planes = Planes(pixels, np.full((1, 1), 255, np.uint8), type_height, kept)
    # The darker strokes within stand in for a bitmap, as print to compare with.
    inside = planes.strokes & planes.on_sheet
    planes.ink = inside & (planes.peak > 0.7 * cv2.mean(planes.peak, inside)[0]) * np.uint8(255)
    strokes = Strokes(planes)
    is_cut_off = _is_cut_off(planes, strokes, judge("strokes", strokes.features)[:, INK])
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
    """A picture, what an operator erased, or show-through that was seen to read in a mirror."""
    return isinstance(zone.recipe.method, Dither | White) or (zone.role == "panel" and zone.recipe.erase)


def _is_cut_off(planes: Planes, strokes: Strokes, ink: Array) -> Array:
    """Off the sheet, only what is surely ink counts, and only on paper."""
    ground = paper_share(planes)[strokes.y // planes.cell, strokes.x // planes.cell]
    counts: Array = (ink > _RESTORE) & (strokes.mean(ground) > _LIKE_PAPER)
    return counts


def _lacking_areas(planes: Planes, repairs: Repairs, in_lines: Mask) -> tuple[list[Repair], list[Box]]:
    """The fills for the wide shapes that the bitmap lacks, and the boxes of those that are only listed."""
    areas, fills, listed = Areas(planes, kept=False), [], []
    ink = judge("areas", areas.features)[:, INK]
    # A shape with a line written on it is that line's ground, and is white by design.
    is_ground = areas.share(planes.coarse(in_lines & planes.strokes & planes.ink)) > _WRITTEN_ON
    for index in np.flatnonzero((ink > _LIST) & areas.lacks_ink & ~is_ground).tolist():
        fill = repairs.area(areas, index)
        within = planes.box(fill.box).slices
        if planes.light[within].min() != planes.light[within].max():
            continue  # and so is a band whose lines are inverted
        if ink[index] > _RESTORE and (areas.is_solid[index] or in_lines[within].mean() < 255 * _COVERS):
            fills.append(fill)
        else:
            listed.append(fill.box)
    return fills, listed


def _blots(planes: Planes, repairs: Repairs) -> Iterator[Repair]:
    areas = Areas(planes, kept=True)
    y, x = areas.pixels(judge("areas", areas.features)[:, INK] < _ERASE)
    return repairs.erased((y * planes.cell, x * planes.cell), blots=True)


def _clear_of_lines(planes: Planes, strokes: Strokes, chosen: Array, lines: Sequence[Box]) -> Pixels:
    """The chosen pieces' pixels, but not in a line that they would bury. Its own letters are smaller."""
    is_clear, (y, x) = np.full_like(planes.ink, True, bool), strokes.pixels(chosen)
    sizes = np.zeros_like(planes.ink)
    sizes[y, x] = np.minimum(strokes.w, strokes.h).clip(0, 255)[strokes.label[chosen[strokes.label]]]
    for line in map(planes.box, lines if chosen.any() else ()):
        own, foreign = map(np.count_nonzero, (planes.ink[line.slices], sizes[line.slices] > min(line[2:])))
        if foreign > _COVERS * own > _WRITTEN_ON * line.area:
            is_clear[line.slices] = False
    return y[is_clear[y, x]], x[is_clear[y, x]]


def _outlined(planes: Planes, pixels: Pixels) -> list[Box]:
    """A box for each cluster of them that amounts to a letter, in the scan's pixels."""
    (y, x), cells = pixels, np.zeros_like(planes.coarse(planes.ink))
    cells[y // planes.cell, x // planes.cell] = 255
    clusters = Components(cv2.dilate(cells, square(planes.height / planes.cell)))
    cluster, points = clusters.labels[y // planes.cell, x // planes.cell], np.column_stack((x, y))
    return [
        planes.box_back(Box(*cv2.boundingRect(points[cluster == label].astype(np.int32))).grown(2, 2))
        for label in np.flatnonzero(np.bincount(cluster) >= _LETTER * planes.height**2)
    ]
