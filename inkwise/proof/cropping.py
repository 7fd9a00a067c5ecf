"""Lists the ink that a crop, a split or an operator's corners have cut off."""

import numpy as np

from inkwise.imaging.polygons import Polygon, as_polygon, rim
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.report import Report
from inkwise.proof.differences import ink_outside
from inkwise.render.syntax import parse_plan


def with_cut_ink(report: Report, scan: Array, type_height: float) -> Report:
    """Adds the ink that was cut off to `lost`, each box moved inside the result's nearest edge."""
    base = parse_plan(report.recipe).base
    if not (base.crop or base.dewarp or base.trim):
        return report
    move = base.transform(Box.of(scan))
    kept = [as_polygon(outline := move.points_back(rim(move.frame)))]
    if report.part and report.geometry and report.geometry.gutter:
        kept.append(
            _other_page(np.array(report.geometry.gutter, float), outline.mean(axis=0), max(scan.shape))
        )
    side = round(type_height * base.scale)
    cut = {_inside(move.box(box), move.frame, side) for box in ink_outside(scan, tuple(kept), type_height)}
    if not cut:
        return report
    flags = report.flags if "ink_lost" in report.flags else (*report.flags, "ink_lost")
    lost = tuple(sorted({*report.lost, *cut}, key=lambda box: (box.y, box.x, box)))
    return report.model_copy(update={"lost": lost, "flags": flags})


def _other_page(gutter: Array, own_middle: Array, reach: int) -> Polygon:
    """Outlines all that lies beyond the gutter, and so is delivered as another page."""
    along = (gutter[-1] - gutter[0]) / np.linalg.norm(gutter[-1] - gutter[0])
    across = np.array([-along[1], along[0]])
    away = -reach * across * np.sign(across @ (own_middle - gutter[0]))
    first, last = gutter[0] - reach * along, gutter[-1] + reach * along
    return as_polygon(np.array([first, last, last + away, first + away]))


def _inside(box: Box, frame: Box, side: int) -> Box:
    left, top = min(max(box.x, 0), frame.w - side), min(max(box.y, 0), frame.h - side)
    return Box.between(left, top, max(box.right, side), max(box.bottom, side)).intersection(frame)
