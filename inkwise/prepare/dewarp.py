"""Fits the mapping that makes a bent page's lines level and its margins vertical.

A smooth spline is added to each point's y coordinate, and is fitted so that all points of one text line get
the same y. No camera or shape of paper is assumed, so it follows a fold as well as a curl.
"""

import math
from dataclasses import dataclass

import numpy as np

from inkwise.geometry.mesh import Mesh, stiffness, surface
from inkwise.geometry.transform import Transform
from inkwise.model.box import Box
from inkwise.model.pixels import Array

_GRID = (12, 9)  # control points across and down
_LAGS = (4, 12, 36)  # the distances, in points along a line, at which points are paired
_FEWEST_PAIRS, _MOST_PAIRS = 150, 9000
_STIFFNESS = 0.6
_STRETCHES = (0.45, 2.2)  # a fit that stretches the page outside this range is wrong
# In type heights.
_SCATTER = 0.15  # of a ridge, from ascenders and descenders
_FLAT = 0.35
_ON_MARGIN = 0.35
_LEAST_LEAN = 0.012  # pixels across per pixel down


@dataclass(frozen=True)
class Flattening:
    frame: Box  # of the bent page
    tilt: float  # radians, clockwise
    rise: Array  # the spline's control points
    leans: tuple[float, float] = (0, 0)  # of the verticals at x = 0, and its growth with x

    def points(self, bent: Array) -> Array:
        """Maps points of the bent page to the flat one, whose origin is the page's middle."""
        x, y = _turned(bent - np.divide(self.frame[2:], 2), self.tilt).T
        y = y + surface(bent, self.frame[2:], _GRID) @ self.rise
        return np.column_stack(((x - self.leans[0] * y) / (1 + self.leans[1] * y), y))

    def bend(self, line: Array) -> float:
        """How far a line departs from straight, in pixels."""
        return float(np.ptp(surface(line, self.frame[2:], _GRID) @ self.rise))

    def mesh(self, unturned: Transform) -> Mesh:
        """The same mapping as a plan's `dewarp` step, for the page as `unturned` orients it."""
        page, around = (_grid(self.frame.grown(m * self.frame.w, m * self.frame.h), 44) for m in (0, 0.2))
        origin = unturned.points(np.zeros((1, 2)))
        whole, flat = (unturned.points(self.points(some)) - origin for some in (page, around))
        flat, size = flat - whole.min(axis=0), np.ceil(np.ptp(whole, axis=0))
        within = ((flat >= 0) & (flat <= size)).all(axis=1)
        grid = _GRID if unturned.frame == self.frame else _GRID[::-1]
        return Mesh.fitted(flat[within], unturned.points(around)[within], (int(size[0]), int(size[1])), grid)


def has_lines(ridges: list[Array]) -> bool:
    return len(ridges) >= 3 and sum(map(len, ridges)) >= _FEWEST_PAIRS


def find_flattening(ridges: list[Array], height: float, frame: Box) -> Flattening | None:
    """None if the page is flat already, however it is tilted."""
    pairs = np.concatenate([np.stack((line[:-lag], line[lag:]), 1) for line in ridges for lag in _LAGS])
    pairs = pairs[:: len(pairs) // _MOST_PAIRS + 1]
    steps = pairs[:, 1] - pairs[:, 0]
    tilt = float(np.median(np.arctan2(steps[:, 1], steps[:, 0])))
    for stiff in (_STIFFNESS, 30 * _STIFFNESS):
        level = Flattening(frame, tilt, _rise(pairs, _turned(steps, tilt)[:, 1], height, frame, stiff))
        rows = np.diff(level.points(_grid(frame, 24))[:, 1].reshape(24, 24), axis=0) * 23 / frame.h
        if _STRETCHES[0] < rows.min() and rows.max() < _STRETCHES[1]:
            break
    else:
        return None
    long = [line for line in ridges if len(line) >= 0.5 * np.percentile([len(one) for one in ridges], 80)]
    if np.percentile([level.bend(line) for line in long], 90) < _FLAT * height:
        return None
    ends = level.points(np.array([line[end] for end in (0, -1) for line in long]))
    return Flattening(frame, tilt, level.rise, _leans(ends[: len(long)], ends[len(long) :], height, frame))


def _rise(pairs: Array, drops: Array, height: float, frame: Box, stiff: float) -> Array:
    """Fits the spline by reweighted least squares, which ignores a ridge that jumps between lines."""
    size = frame[2:]
    design = surface(pairs[:, 0], size, _GRID) - surface(pairs[:, 1], size, _GRID)
    # One column keeps its spacing, or the fit could collapse all lines into one.
    column = np.column_stack((np.full(40, np.median(pairs[..., 0])), np.linspace(0, frame.h, 40)))
    anchor, level = surface(column, size, _GRID), np.diff(np.eye(_GRID[1]), axis=0)
    fixed = 100 * anchor.T @ anchor + stiff * stiffness(_GRID, 0.15, 1)
    fixed += 0.02 * stiff * np.kron(level.T @ level, np.eye(_GRID[0]))  # for the margins
    weights = np.ones(len(pairs))
    for scatter in (8, 4, 2, 1.5, 1, 1):
        weighed = design.T * weights
        rise: Array = np.linalg.solve(weighed @ design + fixed, weighed @ drops)
        weights = 1 / (1 + ((design @ rise - drops) / (scatter * _SCATTER * height)) ** 2)
    return rise


def _leans(starts: Array, ends: Array, height: float, frame: Box) -> tuple[float, float]:
    """The lean of the verticals, from the margins on which the lines start and end."""
    left, right = (_margin(points, height) for points in (starts, ends))
    if left and right and right[0] - left[0] > 0.3 * frame.w:
        growth = (right[1] - left[1]) / (right[0] - left[0])
        if abs(growth) * frame.h < 0.5:
            return left[1] - growth * left[0], growth
    only = left or right
    return only[1] if only and abs(only[1]) > _LEAST_LEAN else 0, 0


def _margin(points: Array, height: float) -> tuple[float, float] | None:
    """Fits the near-vertical line that most points lie on. Returns its x at y = 0, and its lean."""
    leans = np.linspace(-0.25, 0.25, 101)
    points = points[:: len(points) // 200 + 1]
    offsets = points[:, 0] - leans[:, None] * points[:, 1]
    near = abs(offsets[:, :, None] - offsets[:, None, :]) < _ON_MARGIN * height
    on = points[near[np.unravel_index(near.sum(axis=2).argmax(), offsets.shape)]]
    if len(on) < max(7, 0.3 * len(points)) or np.ptp(on[:, 1]) < max(10 * height, 0.5 * np.ptp(points[:, 1])):
        return None
    lean, offset = np.polyfit(on[:, 1], on[:, 0], 1)
    return float(offset), float(lean)


def _turned(points: Array, anticlockwise: float) -> Array:
    cosine, sine = math.cos(anticlockwise), math.sin(anticlockwise)
    turned: Array = points @ np.array([[cosine, -sine], [sine, cosine]])
    return turned


def _grid(box: Box, count: int) -> Array:
    xs, ys = np.linspace(box.x, box.right, count), np.linspace(box.y, box.bottom, count)
    return np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
