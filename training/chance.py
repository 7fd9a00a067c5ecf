"""Seeded random draws, and random fields that are cropped from cached noise."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import TypeVar

import cv2
import numpy as np

from inkwise.model.pixels import Array

SIDE = 256  # of a drawn sheet's scan
FINE = 2 * SIDE  # of its ink and its target
COLUMNS, ROWS = np.meshgrid(*[np.arange(SIDE, dtype=np.float32)] * 2)

_NOISE_SIDE = 1024
T = TypeVar("T")


class Chance:
    def __init__(self, *seed: int) -> None:
        self.generator = np.random.default_rng(seed)

    def happens(self, probability: float) -> bool:
        return self.generator.random() < probability

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self.generator.random()

    def scale(self, low: float, high: float) -> float:
        """Draw from a log-uniform distribution."""
        return math.exp(self.between(math.log(low), math.log(high)))

    def below(self, count: int) -> int:
        return int(self.generator.integers(count))

    def pick(self, choices: Sequence[T]) -> T:
        return choices[self.below(len(choices))]

    def weighted(self, weights: Mapping[T, float]) -> T:
        shares = np.cumsum(list(weights.values()))
        return list(weights)[int(np.searchsorted(shares, self.between(0, shares[-1])))]

    def field(self, grain: float, side: int = SIDE) -> Array:
        """Noise of mean 0 and deviation 1 that is smooth over about `grain` pixels."""
        x, y = self.below(_NOISE_SIDE - side), self.below(_NOISE_SIDE - side)
        return _noise(round(2 * math.log2(max(grain, 0.35))))[y : y + side, x : x + side]

    def clouds(self, grain: float, side: int = SIDE) -> Array:
        """A field with ragged contours."""
        coarse, middle, fine = (self.field(grain / part, side) for part in (1, 3, 9))
        clouds: Array = 0.9 * coarse + 0.35 * middle + 0.15 * fine
        return clouds


def blurred(image: Array, sigma: float) -> Array:
    side = 2 * math.ceil(2.5 * sigma) + 1
    return cv2.GaussianBlur(image, (side, side), sigma)


def halved(image: Array) -> Array:
    return cv2.resize(image, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


@cache
def _noise(half_octaves: int) -> Array:
    grain = 2 ** (half_octaves / 2)
    step = max(1, grain / 2)
    side = round(_NOISE_SIDE / step)
    white = np.random.default_rng(half_octaves + 10).standard_normal((side, side), np.float32)
    noise = cv2.resize(blurred(white, grain / step), (_NOISE_SIDE,) * 2, interpolation=cv2.INTER_CUBIC)
    normal: Array = (noise - noise.mean()) / noise.std()
    return normal
