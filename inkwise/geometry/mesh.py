"""A smooth bending of the page: a cubic B-spline surface of shifts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inkwise.geometry.warp import Warp
from inkwise.imaging.polygons import Polygon, as_polygon
from inkwise.model.box import Box
from inkwise.model.pixels import Array

_MOST_NEWTON_STEPS = 30


@dataclass(frozen=True)
class Mesh(Warp):
    size: tuple[int, int]  # of the flat page
    columns: int
    shifts: Polygon  # the control points, row by row: from the flat page to the bent one

    @classmethod
    def fitted(cls, flat: Array, bent: Array, size: tuple[int, int], grid: tuple[int, int]) -> "Mesh":
        """Fits a mesh to pairs of points. `grid` is the number of control points across and down."""
        weights = surface(flat, size, grid)
        normal = weights.T @ weights + 1e-4 * stiffness(grid)
        return cls(size, grid[0], as_polygon(np.linalg.solve(normal, weights.T @ (bent - flat))))

    @property
    def frame(self) -> Box:
        return Box(0, 0, *self.size)

    def points(self, points: Array) -> Array:
        """Inverts `points_back` by Newton's method."""
        flat = points.astype(float)
        for _ in range(_MOST_NEWTON_STEPS):
            here = self.points_back(flat)
            if not len(flat) or abs(here - points).max() < 1e-7:
                break
            slopes = np.stack([(self.points_back(flat + step) - here) * 100 for step in np.eye(2) / 100], -1)
            flat = flat + (np.linalg.pinv(slopes) @ (points - here)[..., None])[..., 0]
        return flat

    def points_back(self, points: Array) -> Array:
        rows = len(self._controls)
        across, down = (
            basis(points[:, 0] / self.size[0], self.columns),
            basis(points[:, 1] / self.size[1], rows),
        )
        by_column = (down @ self._controls.reshape(rows, -1)).reshape(-1, self.columns, 2)
        bent: Array = points + np.einsum("pc,pcd->pd", across, by_column)
        return bent

    @cached_property
    def _controls(self) -> Array:
        return np.array(self.shifts, float).reshape(-1, self.columns, 2)


def basis(places: Array, count: int) -> Array:
    """The weight of each of `count` control points at places from 0 to 1. Other places are clipped."""
    knots = places.clip(0, 1) * (count - 3)
    first = np.minimum(knots.astype(int), count - 4)
    t = knots - first
    cubic = np.column_stack(((1 - t) ** 3, (3 * t - 6) * t**2 + 4, ((3 - 3 * t) * t + 3) * t + 1, t**3)) / 6
    weights = np.zeros((len(places), count))
    np.put_along_axis(weights, first[:, None] + np.arange(4), cubic, axis=1)
    return weights


def surface(points: Array, size: tuple[int, int], grid: tuple[int, int]) -> Array:
    """For each point, the weights of all control points, row by row."""
    across, down = (basis(points[:, axis] / size[axis], grid[axis]) for axis in (0, 1))
    weights: Array = (down[:, :, None] * across[:, None, :]).reshape(len(points), -1)
    return weights


def stiffness(grid: tuple[int, int], across: float = 1, down: float = 1) -> Array:
    """The quadratic form of the control points' second differences."""
    along_x, along_y = (np.diff(np.eye(count), 2, axis=0) for count in grid)
    form: Array = across * np.kron(np.eye(grid[1]), along_x.T @ along_x)
    return form + down * np.kron(along_y.T @ along_y, np.eye(grid[0]))
