"""From a sheet's outline to the four corners that it is cropped to."""

import math

import cv2
import numpy as np

from inkwise.analysis.sheet import Sheet
from inkwise.geometry.perspective import Crop, is_clockwise_and_convex
from inkwise.imaging.polygons import corners
from inkwise.model.box import Box
from inkwise.model.pixels import Array

_OUTWARD = np.array([(0, -1), (1, 0), (0, 1), (-1, 0)], float)  # top, right, bottom, left
_SQUARE_ENOUGH = math.radians(1)  # less is not worth the blur of resampling
_MOST_TAPER = math.radians(35)
_PAGE_SIZED = 0.4  # of the sheet's shorter side
_ONE_SHEET = 0.92  # of its hull
_WORSE_LINES = math.radians(0.6)
# Shares of the scan's mean side.
_SLACK = 0.004  # a sheet's outline lies a little inside its edge
_TOUCHING = 0.01


def kept_outline(sheet: Sheet | None, scan: Box) -> Array:
    """The sheet with the notes and labels that touch it. A ruler is longer than those."""
    if sheet is None:
        return corners(scan)
    outline, reach = with_facing_page(sheet).astype(np.float32), _TOUCHING * math.sqrt(scan.area)
    shorter = np.ptp(outline, axis=0).min()
    attached = [
        corners(box)
        for box in sheet.slips
        if (box in sheet.notes or max(box.w, box.h) < 0.6 * shorter)
        and cv2.intersectConvexConvex(outline, corners(box.grown(reach, reach)).astype(np.float32))[0] > 0
    ]
    kept = np.concatenate([outline, *attached, *map(corners, sheet.doubts)])
    return hull_of(kept).clip(0, (scan.w, scan.h))


def with_facing_page(sheet: Sheet) -> Array:
    """A slip of a page's size is one, which a dark gutter or a gap has parted from the sheet."""
    least = _PAGE_SIZED * np.ptp(sheet.outline, axis=0).min()
    pages = [corners(box) for box in sheet.slips if min(box.w, box.h) > least]
    return hull_of(np.concatenate([sheet.outline, *pages]))


def is_one_sheet(sheet: Sheet) -> bool:
    """Slips of unlike size leave much of their hull bare, and share no perspective."""
    least = _PAGE_SIZED * np.ptp(sheet.outline, axis=0).min()
    paper = sum(box.area for box in sheet.slips if min(box.w, box.h) > least) + area_of(sheet.outline)
    return paper > _ONE_SHEET * area_of(with_facing_page(sheet))


def area_of(outline: Array) -> float:
    return cv2.contourArea(outline.astype(np.float32))


def hull_of(points: Array) -> Array:
    return cv2.convexHull(points.astype(np.float32))[:, 0].astype(float)


def crop_around(outline: Array, scan: Box, lines: Array, edges: Array | None) -> Crop:
    """Nothing of `outline` is cut off. `edges` is the sheet's own outline; without one, the crop is a box.

    `lines` are pairs of points on lines of text. Perspective is left alone if it would tilt them.
    """
    slack = _SLACK * math.sqrt(scan.area)
    box = Box.between(*outline.min(axis=0), *outline.max(axis=0)).grown(slack, slack).intersection(scan)
    normals = None if edges is None else _normals(edges, scan)
    if normals is None or np.arccos((normals * _OUTWARD).sum(axis=1).clip(-1, 1)).max() < _SQUARE_ENOUGH:
        return Crop.to(box)
    quad = quad_of(outline, normals, slack)
    if not is_clockwise_and_convex(np.rint(quad)) or cv2.contourArea(quad.astype("f4")) > 1.25 * box.area:
        return Crop.to(box)
    crop = Crop.in_perspective(quad, scan)
    if len(lines) and _tilt(crop.points(lines.reshape(-1, 2))) > _tilt(lines.reshape(-1, 2)) + _WORSE_LINES:
        return Crop.to(box)
    return crop


def quad_of(outline: Array, normals: Array, slack: float = 0) -> Array:
    """The corners of the sides with those outward normals, each side as far in as `outline` allows."""
    reach = (outline @ normals.T).max(axis=0) + slack
    return np.array(
        [np.linalg.solve(normals[[side - 1, side]], reach[[side - 1, side]]) for side in range(4)]
    )


def _normals(outline: Array, scan: Box) -> Array | None:
    """Of each side, as it runs at its middle. None unless three sides are edges of the sheet."""
    hull = hull_of(outline).clip(0, (scan.w, scan.h))
    steps = np.roll(hull, -1, axis=0) - hull
    lengths = np.linalg.norm(steps, axis=1)
    outward = np.column_stack((steps[:, 1], -steps[:, 0])) / np.maximum(lengths, 1e-9)[:, None]
    middles = hull + steps / 2
    is_cut_off = ((middles <= 0) | (middles >= (scan.w, scan.h))).any(axis=1)
    # Four times an edge's angle is the same for all four sides.
    angles = np.arctan2(outward[:, 1], outward[:, 0])
    turn = np.angle((lengths * np.exp(4j * angles)).sum()) / 4
    found: list[float | None] = []
    for side in range(4):
        straight = turn + (side - 1) * math.pi / 2
        off = np.angle(np.exp(1j * (angles - straight)))
        along = abs(off) < _MOST_TAPER
        real = np.flatnonzero(along & ~is_cut_off)
        if lengths[real].sum() <= 0.5 * lengths[along].sum():
            found.append(None)
            continue
        real = real[np.argsort(off[real])]
        found.append(turn + off[real[np.searchsorted(lengths[real].cumsum(), lengths[real].sum() / 2)]])
    if found.count(None) > 1:
        return None
    tilts = np.array([found[side - 2] if tilt is None else tilt for side, tilt in enumerate(found)])
    # Where three sides are square to one another, the fourth is torn or hidden.
    if np.count_nonzero(abs(tilts - np.median(tilts)) < _SQUARE_ENOUGH) >= 3:
        tilts[:] = np.median(tilts)
    tilts += (np.arange(4) - 1) * math.pi / 2
    return np.column_stack((np.cos(tilts), np.sin(tilts)))


def _tilt(ends: Array) -> float:
    steps = ends[1::2] - ends[::2]
    return float(np.median(abs(np.arctan2(steps[:, 1], steps[:, 0]))))


def clipped(outline: Array, line: Array, keep_left: bool) -> Array:
    """The part of a convex outline on one side of the line through two points, the upper one first."""
    down = line[1] - line[0]
    side = (outline - line[0]) @ np.array([-down[1], down[0]]) * (1 if keep_left else -1)
    following, there = np.roll(outline, -1, axis=0), np.roll(side, -1)
    crosses = side * there < 0
    share = side[crosses] / (side - there)[crosses]
    met = outline[crosses] + share[:, None] * (following - outline)[crosses]
    return np.concatenate([outline[side >= 0], met])
