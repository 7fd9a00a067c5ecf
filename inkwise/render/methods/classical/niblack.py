"""Niblack, "An introduction to digital image processing", Prentice Hall, 1986."""

from typing import ClassVar

from pydantic import Field

from inkwise.model.pixels import Array
from inkwise.render.methods.classical.local_statistics import LocalMethod
from inkwise.render.methods.method import Window


class Niblack(LocalMethod, frozen=True):
    """T = m + k s. With no ink in the window the paper's grain comes out black."""

    name: ClassVar[str] = "niblack"
    w: Window = 75
    k: float = Field(default=-0.2, ge=-2, le=2)

    def threshold(self, mean: Array, deviation: Array) -> Array:
        return mean + self.k * deviation
