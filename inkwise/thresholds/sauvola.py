"""Sauvola and Pietikäinen, "Adaptive document image binarization", Pattern Recognition 33(2), 2000."""

from typing import ClassVar

from pydantic import Field

from inkwise.geometry import Array, Bitmap, Grey
from inkwise.thresholds.local_statistics import threshold_locally
from inkwise.thresholds.method import Method, Window

_R = 128


class Sauvola(Method, frozen=True):
    """T = m (1 + k (s / 128 - 1)), with mean m and deviation s over a square of `w | 1` pixels."""

    name: ClassVar[str] = "sauvola"
    w: Window = 40
    k: float = Field(default=0.3, ge=0, le=1)

    def threshold(self, mean: Array, deviation: Array) -> Array:
        threshold: Array = deviation * (self.k / _R)
        threshold += 1 - self.k
        threshold *= mean
        return threshold

    def apply(self, grey: Grey) -> Bitmap:
        return threshold_locally(grey, self.w, self.threshold)

    @property
    def reach(self) -> int:
        return self.w // 2
