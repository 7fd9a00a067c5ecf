"""A rectangle of pixels."""

from typing import NamedTuple

from inkwise.model.pixels import Array


class Box(NamedTuple):
    x: int
    y: int
    w: int
    h: int

    @classmethod
    def between(cls, left: float, top: float, right: float, bottom: float) -> "Box":
        x, y = round(left), round(top)
        return cls(x, y, max(0, round(right) - x), max(0, round(bottom) - y))

    @classmethod
    def around(cls, points: Array) -> "Box":
        """The upright box around rows of x, y."""
        return cls.between(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())

    @classmethod
    def of(cls, image: Array) -> "Box":
        return cls(0, 0, image.shape[1], image.shape[0])

    @property
    def right(self) -> int:
        return self.x + self.w

    @property
    def bottom(self) -> int:
        return self.y + self.h

    @property
    def area(self) -> int:
        return self.w * self.h

    @property
    def slices(self) -> tuple[slice, slice]:
        return slice(self.y, self.bottom), slice(self.x, self.right)

    def grown(self, across: float, down: float) -> "Box":
        return Box.between(self.x - across, self.y - down, self.right + across, self.bottom + down)

    def moved(self, across: int, down: int) -> "Box":
        return Box(self.x + across, self.y + down, self.w, self.h)

    def scaled(self, factor: float) -> "Box":
        return Box.between(self.x * factor, self.y * factor, self.right * factor, self.bottom * factor)

    def intersection(self, other: "Box") -> "Box":
        left, top = max(self.x, other.x), max(self.y, other.y)
        return Box.between(left, top, min(self.right, other.right), min(self.bottom, other.bottom))

    def lies_in(self, other: "Box", share: float = 0.5) -> bool:
        """Whether more than that share of its area does."""
        return self.intersection(other).area > share * self.area

    def union(self, other: "Box") -> "Box":
        left, top = min(self.x, other.x), min(self.y, other.y)
        return Box.between(left, top, max(self.right, other.right), max(self.bottom, other.bottom))
