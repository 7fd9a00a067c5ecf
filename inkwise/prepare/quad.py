"""Turns a sheet's outline into the four corners that it is cropped to."""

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
_SMALLEST_SLIP = 0.04  # of the largest sheet
_LONGEST_LABEL, _BLOCK = 0.6, 0.25  # of its shorter side
_RULER = 7  # the least length of one, in widths
_WORSE_LINES = math.radians(0.6)
# Shares of the scan's mean side.
_SLACK = 0.004  # a sheet's outline lies a little inside its edge
_TOUCHING = 0.01


def sheets_of(paper: Sheet) -> list[Array]:
    """The pieces of paper that are pages or slips, and not labels or rulers."""
    largest, *others = paper.pieces
    others = [one for one in others if area_of(one) > _SMALLEST_SLIP * area_of(largest)]
    return [
        largest,
        *(one for one in others if np.ptp(one, axis=0).max() < _RULER * np.ptp(one, axis=0).min()),
    ]


def kept_outline(paper: Sheet | None, scan: Box) -> Array:
    """The convex hull of what a crop keeps: the sheets, and the notes and labels that belong to them."""
    if paper is None:
        return corners(scan)
    outline = hull_of(np.concatenate(sheets_of(paper))).astype(np.float32)
    reach, shorter = _TOUCHING * math.sqrt(scan.area), np.ptp(outline, axis=0).min()

    def belongs(box: Box) -> bool:
        short, long = sorted(box[2:])
        touches = cv2.intersectConvexConvex(outline, corners(box.grown(reach, reach)).astype("f4"))[0] > 0
        is_ruler = long > max(_LONGEST_LABEL * shorter, _RULER * short)
        return not is_ruler and (touches or short > _BLOCK * shorter)

    writing = (box.grown(-2 * reach, -2 * reach) for box in paper.writing)  # without their margins
    labels = [*writing, *(Box(*cv2.boundingRect(piece.astype("f4"))) for piece in paper.pieces[1:])]
    attached = filter(belongs, labels)
    kept = np.concatenate([outline, *map(corners, (*attached, *paper.notes))])
    return hull_of(kept).clip(0, (scan.w, scan.h))


def area_of(outline: Array) -> float:
    return cv2.contourArea(outline.astype(np.float32))


def hull_of(points: Array) -> Array:
    return cv2.convexHull(points.astype(np.float32))[:, 0].astype(float)


def crop_around(outline: Array, scan: Box, lines: Array, edges: Array | None) -> Crop:
    """The crop that holds all of `outline`, with the perspective of the sheet's `edges` corrected.

    It is an upright box if there are no `edges`, or if correcting would tilt the text. `lines` are the two
    ends of each line of text.
    """
    slack = _SLACK * math.sqrt(scan.area)
    box = Box.around(outline).grown(slack, slack).intersection(scan)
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
    """The corners of the tightest quadrilateral around `outline` whose sides have those outward normals."""
    reach = (outline @ normals.T).max(axis=0) + slack
    return np.array(
        [np.linalg.solve(normals[[side - 1, side]], reach[[side - 1, side]]) for side in range(4)]
    )


def _normals(outline: Array, scan: Box) -> Array | None:
    """The outward normal of each side of the sheet. None if more than one side runs off the scan."""
    hull = hull_of(outline).clip(0, (scan.w, scan.h))
    steps = np.roll(hull, -1, axis=0) - hull
    lengths = np.linalg.norm(steps, axis=1)
    outward = np.column_stack((steps[:, 1], -steps[:, 0])) / np.maximum(lengths, 1e-9)[:, None]
    middles = hull + steps / 2
    is_cut_off = ((middles <= 0) | (middles >= (scan.w, scan.h))).any(axis=1)
    # Angles a quarter turn apart coincide when multiplied by four, which gives the sheet's rotation.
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
