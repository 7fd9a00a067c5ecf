"""Patches to learn from. A round's batches depend on the seed and the round's number alone."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.methods.learned.features import UNIT, ZERO, features
from inkwise.model.pixels import Array, Grey
from training.chance import SIDE, Chance
from training.lessons import lesson_of
from training.real_sheets import real_sheet
from training.sheets import Sheet, drawn_sheet

STEPS_PER_ROUND = 250
_PATCH = 96
_BATCH = 8
_SHEETS_PER_ROUND = 80
_ROUNDS_KEPT = 12  # a sheet takes a third as long to draw as to learn from, so it is used more than once
_REAL = 0.17  # of the sheets
_WEIGHT_UNIT = 32


class Example(NamedTuple):
    planes: Array
    target: Array  # of 255
    weight: Array  # of each pixel in the loss


class Batches:
    def __init__(self, seed: int, real_pages: Sequence[tuple[Array, Grey]]) -> None:
        self._seed, self._real_pages = seed, real_pages
        self._rounds: dict[int, list[Example]] = {}

    def of_round(self, number: int) -> Iterator[Example]:
        kept = range(max(0, number - _ROUNDS_KEPT + 1), max(number, 2) + 1)
        self._rounds = {past: self._rounds.get(past) or self._examples(past) for past in kept}
        pool = [example for examples in self._rounds.values() for example in examples]
        chance = Chance(self._seed, number)
        for _ in range(STEPS_PER_ROUND):
            patches = [_patch(chance, chance.pick(pool)) for _ in range(_BATCH)]
            planes, target, weight = (np.stack(part) for part in zip(*patches, strict=True))
            yield Example(planes, target * np.float32(1 / 255), weight * np.float32(1 / _WEIGHT_UNIT))

    def _examples(self, number: int) -> list[Example]:
        chances = (Chance(self._seed, number, 1 + index) for index in range(_SHEETS_PER_ROUND))
        return [example_of(self._sheet(chance, number)) for chance in chances]

    def _sheet(self, chance: Chance, number: int) -> Sheet:
        if chance.happens(_REAL):
            return real_sheet(chance, self._real_pages)
        return drawn_sheet(chance, lesson_of(chance, number))


def example_of(sheet: Sheet) -> Example:
    # A stop or a hairline has few pixels, and losing it costs a reader as much as losing a stem.
    lonely = np.clip(1 - 3 * cv2.blur(sheet.target, (13, 13)), 0, 1)
    weight = 1 + 1.2 * cv2.dilate(lonely * (sheet.target > 0.5), np.ones((3, 3), np.uint8))
    # A shape that is not ink costs more than a pixel of an outline.
    planes = features(sheet.scan)
    shows = cv2.resize(cv2.blur(planes[2], (3, 3)), sheet.target.shape) > ZERO + 0.15 * UNIT
    weight += shows & (cv2.dilate(sheet.target, np.ones((5, 5), np.uint8)) == 0)
    if sheet.known is not None:
        weight *= sheet.known
    target = cv2.convertScaleAbs(sheet.target, alpha=255)
    return Example(planes, target, cv2.convertScaleAbs(weight, alpha=_WEIGHT_UNIT))


def _patch(chance: Chance, example: Example) -> Example:
    x, y = chance.below(SIDE - _PATCH + 1), chance.below(SIDE - _PATCH + 1)
    fine = np.s_[None, 2 * y : 2 * (y + _PATCH), 2 * x : 2 * (x + _PATCH)]
    return Example(
        example.planes[:, y : y + _PATCH, x : x + _PATCH], example.target[fine], example.weight[fine]
    )
