"""The geometric steps that are applied to a scan before it is thresholded."""

from dataclasses import dataclass, field, replace
from functools import reduce

import numpy as np

from inkwise.geometry.affine import Scale, Skew, Turn
from inkwise.geometry.mesh import Mesh
from inkwise.geometry.perspective import Crop
from inkwise.geometry.transform import Transform
from inkwise.geometry.warp import AtOnce, Exactly
from inkwise.model.box import Box
from inkwise.model.pixels import Array


@dataclass(frozen=True)
class Alignment:
    """The steps run in this order, so changing `turn` leaves the other steps' numbers valid."""

    crop: Crop | None = None
    dewarp: Mesh | None = None
    skew: float = 0
    trim: Box | None = None
    turn: int = 0
    exact: bool = field(default=False, compare=False)  # resampled alike on every processor

    def transform(self, scan: Box) -> Transform:
        """All steps as one transform, which resamples the scan at most once."""
        warps = self._warps
        if not (warps or self.trim or self.exact):  # version 1.0 turned first, which rounds differently
            turn = Turn(scan, self.turn)
            return turn.then(Skew(turn.frame, self.skew))
        level: Transform = Skew(warps[-1].frame if warps else scan, self.skew)
        if warps or (self.exact and self.skew):
            level = self._at_once(reduce(Transform.then, [*warps, level]))
        level = level.then(Trim(self.trim)) if self.trim else level
        return level.then(Turn(level.frame, self.turn))

    def enlarging(self, scan: Box, factor: float) -> Transform | None:
        """All steps and an enlargement, in one resampling.

        Returns None if there is no crop or dewarp, so that stored plans keep their pixels, and for a
        reduction, which must average pixels.
        """
        if factor <= 1 or not self._warps:
            return None
        level = replace(self, trim=None, turn=0).transform(scan)
        level = self._at_once(level.then(Scale(level.frame, factor)))
        if self.trim:
            size = Scale(Trim(self.trim).frame, factor).frame
            level = level.then(Trim(size.moved(*self.trim.scaled(factor)[:2])))
        return level.then(Turn(level.frame, self.turn))

    @property
    def resamples(self) -> bool:
        return bool(self._warps or self.skew)

    def _at_once(self, steps: Transform) -> Transform:
        return Exactly(steps) if self.exact else AtOnce(steps)

    @property
    def _warps(self) -> list[Transform]:
        return [warp for warp in (self.crop, self.dewarp) if warp]


AS_IT_IS = Alignment()


@dataclass(frozen=True)
class Trim(Transform):
    """Crops to a box. Where that reaches past the page, it is filled with the page's median colour."""

    kept: Box

    @property
    def frame(self) -> Box:
        return Box(0, 0, self.kept.w, self.kept.h)

    def pixels(self, pixels: Array) -> Array:
        paper = np.median(pixels[::8, ::8], axis=(0, 1))
        trimmed = np.full((self.kept.h, self.kept.w, *pixels.shape[2:]), paper, np.uint8)
        if (shared := self.kept.intersection(Box.of(pixels))).area:
            trimmed[shared.moved(-self.kept.x, -self.kept.y).slices] = pixels[shared.slices]
        return trimmed

    def points(self, points: Array) -> Array:
        return np.subtract(points, self.kept[:2])

    def points_back(self, points: Array) -> Array:
        return np.add(points, self.kept[:2])
