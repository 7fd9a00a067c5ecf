"""The edge that the two parts of a split scan share."""

from itertools import product

import numpy as np

from inkwise.geometry.perspective import Crop
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.report import Report
from inkwise.render.syntax import parse_plan


def corners_after_undo(undone: Report, other: Report) -> list[tuple[float, float]] | None:
    """The other part's corners once the gutter of `undone` is moved back. None if they don't change."""
    (own, own_searched), (theirs, their_searched) = _corners(undone), _corners(other)
    wanted = theirs.copy()
    for mine, facing in _facing(own_searched, their_searched):
        if not np.array_equal(own[mine], own_searched[mine]):
            wanted[facing] = their_searched[facing]
    return None if np.array_equal(wanted, theirs) else [(x, y) for x, y in wanted.tolist()]


def _corners(report: Report) -> list[Array]:
    """The page's corners now, and those that the search gave it."""
    assert report.scan is not None
    plans = report.recipe, report.override.searched_recipe if report.override else report.recipe
    whole = Crop.to(Box(0, 0, *report.scan.size))
    return [np.array((parse_plan(plan).base.crop or whole).corners, float) for plan in plans]


def _facing(own: Array, other: Array) -> list[tuple[int, int]]:
    """The two pairs of corners at the edges that lie closest."""
    middles = [(corners + np.roll(corners, -1, axis=0)) / 2 for corners in (own, other)]
    mine, theirs = min(
        product(range(4), repeat=2), key=lambda edges: np.hypot(*middles[0][edges[0]] - middles[1][edges[1]])
    )
    return [(mine, (theirs + 1) % 4), ((mine + 1) % 4, theirs)]
