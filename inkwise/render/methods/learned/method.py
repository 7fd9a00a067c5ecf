"""The network as a method that a recipe can name."""

from collections.abc import Hashable
from typing import ClassVar, Literal, Self

import cv2
import numpy as np
from pydantic import Field, field_validator

from inkwise.geometry.affine import Scale
from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap, Grey
from inkwise.render.detectors.survey import survey
from inkwise.render.methods.classical.stroke_edges import StrokeEdges
from inkwise.render.methods.learned.ink_map import DOUBTFUL, LIKELY, SURE, ink_map
from inkwise.render.methods.learned.network import WEIGHTS
from inkwise.render.methods.method import MappedMethod

_LOWEST, _HIGHEST = 1, 4000


class Learned(MappedMethod, frozen=True):
    """Ink is where the network of version `v` gives it a probability over `t`, so a higher `t` is lighter.

    `h` is the type's height. If it is left out, it is measured. With `outline=edges`, the network only
    chooses among the ink of `stroke-edges`, which works at the page's full resolution.
    """

    name: ClassVar[str] = "learned"
    v: int = max(WEIGHTS)
    h: int | None = Field(default=None, ge=_LOWEST, le=_HIGHEST)
    outline: Literal["edges"] | None = None
    t: float = Field(default=0.5, gt=0, lt=1)

    @field_validator("v")
    @classmethod
    def _is_shipped(cls, version: int) -> int:
        if version not in WEIGHTS:
            shipped = ", ".join(map(str, WEIGHTS))
            raise ValueError(f"this release has the weights {shipped}: name those, or upgrade Inkwise")
        return version

    def for_type(self, height: float) -> Self:
        """Return the method with `h` set to this type height, unless `h` is set already."""
        return self.model_copy(update={"h": self.h or min(max(round(height), _LOWEST), _HIGHEST)})

    @property
    def map_key(self) -> Hashable:
        return self.v, self.h, self.outline

    def ink_map(self, pixels: Array, scale: float) -> Grey:
        height = self.h / scale if self.h else survey(to_grey(pixels)).height
        scaled = Scale(Box.of(pixels), scale)
        # A shape that `stroke-edges` finds too needs a lower probability from the network.
        size = scaled.frame.w, scaled.frame.h
        ink = ink_map(pixels, height, size, self.v, LIKELY if self.outline else SURE)
        if self.outline:
            ink = _within_edges(ink, scaled.pixels(to_grey(pixels)))
        return cv2.bitwise_not(ink, dst=ink)

    def cut(self, ink_map: Grey) -> Bitmap:
        return cv2.threshold(ink_map, 255 * (1 - self.t), 255, cv2.THRESH_BINARY)[1]


def _within_edges(ink: Grey, grey: Grey) -> Grey:
    """The probabilities, a pixel wider, within `stroke-edges`. A shape with no sure ink stays doubtful."""
    edges = cv2.bitwise_not(StrokeEdges().apply(grey))
    shapes = Components(edges)
    most = np.maximum(shapes.mask(shapes.overlap(ink > DOUBTFUL) > 0), np.minimum(edges, DOUBTFUL))
    return cv2.min(cv2.dilate(ink, square(3)), most)
