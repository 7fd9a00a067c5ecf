"""Pictures by their tones and hues. This finds the pale ones that the map of regions misses."""

import math

import cv2
import numpy as np

from inkwise.analysis.picture_edges import straight_edges, with_their_skies
from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components, with_holes_filled
from inkwise.imaging.darkness import square
from inkwise.imaging.histogram import histogram, quantile
from inkwise.imaging.lighting import evenly_lit
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey, Mask

WORKING_SIDE = 500
SMALLEST_SIDE = 0.08  # of the page's mean side
_LEAST_FILL = 0.7  # of its box; fat letters leave more paper than this
_LEAST_COLOURED_FILL = 0.5
_RULED = 0.15  # of the edges; fewer slant
_COLOURED = 9  # from the paper's hue, in Cr and Cb
# Shares of the paper's brightness.
_TONED = 0.92
_SHADOWS = 0.6
_LEAST_RANGE = 0.25
_LEAST_DETAIL = 0.012


def find_pictures(pixels: Array, on_sheet: Mask | None = None) -> list[Box]:
    """`on_sheet` may be of any size."""
    # Reducing also melts a halftone screen into its tones.
    colours = reduced(pixels, WORKING_SIDE)
    small, frame = to_grey(colours), Box.of(pixels)
    if min(small.shape) < 32:
        return []
    factor, side = math.sqrt(frame.area / small.size), SMALLEST_SIDE * math.sqrt(small.size)
    sheet: Mask = np.full_like(small, 255) if on_sheet is None else cv2.resize(on_sheet, small.shape[::-1])
    colours = evenly_lit(colours, sheet)
    small = to_grey(colours)
    ground = cv2.morphologyEx(small, cv2.MORPH_CLOSE, square(5))
    paper = max(1, quantile(histogram(ground, sheet), 0.9))
    toned = cv2.threshold(ground, _TONED * paper, 255, cv2.THRESH_BINARY_INV)[1] & sheet
    found = [
        box
        for box in solid_areas(toned, side, _LEAST_FILL)
        if _has_tones(ground[box.slices], toned[box.slices], paper)
        and straight_edges(small, box, paper) >= 2
        and not _is_written_on(small[box.slices], paper)
    ]
    if colours.ndim == 3:
        found += _coloured(colours, (ground > _TONED * paper) & (sheet > 0), sheet, side)
    boxes = [box.grown(1, 1).scaled(factor).intersection(frame) for box in _merged(found)]
    wholes = zip(boxes, with_their_skies(boxes, pixels, ()) if boxes else (), strict=True)
    return [box for box, whole in wholes if not _is_hatched(to_grey(pixels[whole.slices]), factor, paper)]


def is_ruled_or_soiled(pixels: Array, box: Box) -> bool:
    """Whether that is a table or a bar chart, whose edges are all level or upright, or a stain on writing."""
    small = reduced(pixels, WORKING_SIDE)
    part = small[box.scaled(len(small) / len(pixels)).slices]
    if min(part.shape[:2]) < 8:
        return True
    grounds = np.atleast_3d(cv2.morphologyEx(part, cv2.MORPH_CLOSE, square(5))).astype(np.float32)
    grounds = np.dstack([grounds] * (3 // grounds.shape[2]))
    paper = quantile(histogram(to_grey(small)), 0.9)
    return 0 < _slanting_share(grounds) < _RULED or _is_written_on(to_grey(part), paper)


def solid_areas(mask: Mask, side: float, least_fill: float) -> list[Box]:
    areas = Components(cv2.morphologyEx(mask, cv2.MORPH_OPEN, square(side / 4)))
    return areas.boxes(
        (np.minimum(areas.w, areas.h) >= side) & (areas.area >= least_fill * areas.w * areas.h)
    )


def _has_tones(ground: Grey, toned: Mask, paper: int) -> bool:
    """A bar or a scanner bed is flat, a soiled patch has no deep shadows, and a shade has no detail."""
    inside = cv2.erode(toned, square(7), borderValue=(0,))
    counts = histogram(ground, inside)
    detail = histogram(cv2.absdiff(ground, cv2.blur(ground, (15, 15))), inside)
    spread = quantile(counts, 0.95) - quantile(counts, 0.05)
    has_shadows = quantile(counts, 0.03) <= _SHADOWS * paper
    return has_shadows and spread >= _LEAST_RANGE * paper and quantile(detail, 0.5) >= _LEAST_DETAIL * paper


def _is_written_on(grey: Grey, paper: int) -> bool:
    """A soiled patch: its only deep shadows are the strokes of a pen."""
    bare = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, square(15))
    depth = histogram(cv2.subtract(bare, grey))
    has_strokes = quantile(depth, 0.97) > max(0.25 * paper, 8 * quantile(depth, 0.5))
    return has_strokes and quantile(histogram(bare), 0.03) > 0.4 * paper


def _coloured(colours: Array, is_paper: Array, sheet: Mask, side: float) -> list[Box]:
    """Areas of several colours that meet in curves. A stain or a headline has one, and a table has cells."""
    if not is_paper.any():
        return []
    bare = cv2.cvtColor(cv2.morphologyEx(colours, cv2.MORPH_CLOSE, square(5)), cv2.COLOR_RGB2YCrCb)
    hue = bare[..., 1:].astype(np.float32) - np.median(bare[::3, ::3][is_paper[::3, ::3]], axis=0)[1:]
    hue = hue.astype(np.float32)
    tinted = (np.hypot(hue[..., 0], hue[..., 1]) > _COLOURED).view(np.uint8) * np.uint8(255) & sheet
    tinted = cv2.morphologyEx(tinted, cv2.MORPH_OPEN, square(3))
    joined = with_holes_filled(cv2.morphologyEx(tinted, cv2.MORPH_CLOSE, square(side / 3)))
    plates = [
        box
        for box in solid_areas(joined, side, _LEAST_COLOURED_FILL)
        if tinted[box.slices].mean() > 0.35 * 255
        and _has_several_hues(hue[box.slices][tinted[box.slices] > 0])
        and _slanting_share(hue[box.slices]) > 0.25
    ]
    # A map's key is of its colours, and means nothing without them.
    swatches = (np.hypot(hue[..., 0], hue[..., 1]) > 1.7 * _COLOURED).view(np.uint8) & sheet
    return plates and plates + solid_areas(swatches, side / 3, 0.8)


def _has_several_hues(hues: Array) -> bool:
    """Shades of one colour lie on a line through the paper's."""
    across = np.linalg.eigvalsh(hues.T @ hues / len(hues))[0]
    return bool(across > (0.7 * _COLOURED) ** 2)


def _slanting_share(hue: Array) -> float:
    """Of the edges between colours, those that are neither level nor upright."""
    across, down = (abs(cv2.Sobel(hue, -1, *order)).sum(axis=2) for order in ((1, 0), (0, 1)))
    is_edge = np.maximum(across, down) > 4 * _COLOURED
    slants = np.minimum(across, down) > 0.4 * np.maximum(across, down)
    return float(slants[is_edge].sum() / max(1, is_edge.sum()))


def _is_hatched(grey: Grey, factor: float, paper: int) -> bool:
    """An engraving's tones are lines with bare paper between them. A halftone's dots run no one way."""
    fine = reduced(grey, math.sqrt(grey.size) * min(1, 3 / factor))
    between = cv2.morphologyEx(fine, cv2.MORPH_CLOSE, square(7))
    lines = cv2.subtract(between, fine) > 0.2 * paper
    if np.median(between) < 0.8 * paper or lines.mean() < 0.2:
        return False
    strokes = Components(lines.view(np.uint8))
    return bool(2 * strokes.area[np.maximum(strokes.w, strokes.h) > 20].sum() > strokes.area.sum())


def _merged(boxes: list[Box]) -> list[Box]:
    merged: list[Box] = []
    for box in boxes:
        while touching := [other for other in merged if other.intersection(box).area]:
            merged.remove(touching[0])
            box = box.union(touching[0])
        merged.append(box)
    return merged
