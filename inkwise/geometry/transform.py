"""The interface of a page transform, and how transforms are chained."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from inkwise.imaging.polygons import corners
from inkwise.model.box import Box
from inkwise.model.pixels import Array


class Transform(ABC):
    """Maps an image, and points both ways.

    Points are rows of x, y, where pixel (0, 0) covers the square from (0, 0) to (1, 1).
    """

    @property
    @abstractmethod
    def frame(self) -> Box:
        """The frame of the output image."""

    @abstractmethod
    def pixels(self, pixels: Array) -> Array: ...

    @abstractmethod
    def points(self, points: Array) -> Array: ...

    @abstractmethod
    def points_back(self, points: Array) -> Array: ...

    def box(self, box: Box) -> Box:
        """The upright box around where `box` lands."""
        return Box.around(self.points(corners(box)))

    def box_back(self, box: Box) -> Box:
        return Box.around(self.points_back(corners(box)))

    def then(self, other: "Transform") -> "Transform":
        return Chain(self, other)


@dataclass(frozen=True)
class Chain(Transform):
    first: Transform
    second: Transform

    @property
    def frame(self) -> Box:
        return self.second.frame

    def pixels(self, pixels: Array) -> Array:
        return self.second.pixels(self.first.pixels(pixels))

    def points(self, points: Array) -> Array:
        return self.second.points(self.first.points(points))

    def points_back(self, points: Array) -> Array:
        return self.first.points_back(self.second.points_back(points))
