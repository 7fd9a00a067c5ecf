"""The lines of a page, as they were found once."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array


@dataclass(frozen=True, eq=False)
class PageLine:
    """A band along a baseline, which may slant or curve. A place on it is its distance from the start."""

    id: int
    baseline: Array  # rows of x, y, from the left end of the line as a reader sees it
    ascent: float  # pixels from the baseline to the top of the tall letters
    descent: float
    is_light: bool = False  # its type is lighter than its ground
    is_column: bool = False  # its characters stand one under another, as in Japanese

    @property
    def thickness(self) -> float:
        return self.ascent + self.descent

    @property
    def length(self) -> float:
        return float(self._distances[-1])

    @property
    def heading(self) -> float:
        """Degrees clockwise from the x axis, from 0 to 360."""
        across, down = self.baseline[-1] - self.baseline[0]
        return float(np.degrees(np.arctan2(down, across)) % 360)

    @cached_property
    def outline(self) -> Array:
        """Clockwise from the top left."""
        top, bottom = self.points(self._distances, np.array([-self.ascent, self.descent]))
        return np.concatenate([top, bottom[::-1]])

    @cached_property
    def box(self) -> Box:
        return Box.around(self.outline)

    def points(self, along: Array, down: Array) -> Array:
        """The page's x and y, by row and column, for these distances along the baseline and under it."""
        within = along.clip(0, self.length)
        x, y, dx, dy = (np.interp(within, self._distances, column) for column in self._track.T)
        beyond, down = along - within, down[:, None]
        return np.stack([x + beyond * dx - down * dy, y + beyond * dy + down * dx], axis=-1)

    def places(self, points: Array) -> Array:
        """For rows of the page's x and y, the distance along the baseline and under it."""
        nearest = np.linalg.norm(points[:, None] - self.baseline, axis=2).argmin(axis=1)
        (x, y), (dx, dy) = (points - self.baseline[nearest]).T, self._track[nearest, 2:].T
        return np.column_stack([self._distances[nearest] + x * dx + y * dy, y * dx - x * dy])

    def box_of(self, start: float, end: float, top: float, bottom: float) -> Box:
        """The upright box around a part of the line. `top` and `bottom` count down from the baseline."""
        corners = self.points(np.linspace(start, end, 3), np.array([top, bottom])).reshape(-1, 2)
        return Box.around(corners)

    def part(self, start: float, end: float) -> "PageLine":
        """Between two places."""
        end = max(end, start + self.thickness / 4)
        along = np.linspace(
            start, end, 2 + int((len(self.baseline) - 2) * min(1, (end - start) / self.length))
        )
        return replace(self, baseline=self.points(along, np.zeros(1))[0])

    def reversed(self) -> "PageLine":
        """The same band, read upside down."""
        return replace(self, baseline=self.baseline[::-1], ascent=self.descent, descent=self.ascent)

    def moved(self, place: Callable[[Array], Array]) -> "PageLine":
        """Carried through a transform of points."""
        along = np.linspace(0, self.length, 2 + int(self.length / (3 * self.thickness)))
        top, baseline = (place(row) for row in self.points(along, np.array([-self.ascent, 0])))
        factor = float(np.linalg.norm(top - baseline, axis=1).mean()) / self.ascent
        return replace(self, baseline=baseline, ascent=factor * self.ascent, descent=factor * self.descent)

    @cached_property
    def _distances(self) -> Array:
        steps = np.linalg.norm(np.diff(self.baseline, axis=0), axis=1)
        return np.concatenate([[0], steps.cumsum()])

    @cached_property
    def _track(self) -> Array:
        """Each point of the baseline, with the unit vector along it."""
        tangents = np.gradient(self.baseline, axis=0)
        lengths = np.linalg.norm(tangents, axis=1, keepdims=True)
        return np.hstack([self.baseline, tangents / np.maximum(lengths, 1e-9)])
