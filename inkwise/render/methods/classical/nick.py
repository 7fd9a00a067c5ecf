"""Khurshid, Siddiqi, Faure and Vincent, "Comparison of Niblack inspired binarization methods for ancient
documents", Document Recognition and Retrieval XVI, 2009."""

from typing import ClassVar

import numpy as np
from pydantic import Field

from inkwise.model.pixels import Array
from inkwise.render.methods.classical.local_statistics import LocalMethod
from inkwise.render.methods.method import Window


class Nick(LocalMethod, frozen=True):
    """T = m + k sqrt(s² + m²)."""

    name: ClassVar[str] = "nick"
    w: Window = 75
    k: float = Field(default=-0.2, ge=-1, le=0)

    def threshold(self, mean: Array, deviation: Array) -> Array:
        threshold: Array = mean + self.k * np.sqrt(deviation * deviation + mean * mean)
        return threshold
