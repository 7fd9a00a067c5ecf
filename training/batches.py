"""Patches to learn from. A round's batches depend on the seed and the round's number alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey
from inkwise.render.methods.learned.features import UNIT, ZERO, features
from inkwise.render.methods.learned.resampling import EXACT
from training.chance import SIDE, Chance
from training.lessons import BROAD, Course, lesson_of
from training.phrases import STRIP_HEIGHT, Phrase
from training.real_pages import RealPage
from training.real_sheets import real_sheet
from training.sheets import Sheet, drawn_sheet

STEPS_PER_ROUND = 250
_PATCH = 96
_PATCHES = 6
_STRIPS = 4
_SHEETS_PER_ROUND = 130
_ROUNDS_KEPT = 12  # a sheet takes a third as long to draw as to learn from, so it is used more than once
_REAL = 0.22  # of the sheets
_WEIGHT_UNIT = 32
_LEGIBLE = 0.68  # the correlation of a drawn phrase's scan with its target


class Example(NamedTuple):
    planes: Array
    target: Array  # of 255
    weight: Array  # of each pixel in the loss
    phrases: tuple[Phrase, ...] = ()  # in a batch of strips, one to each


class Batch(NamedTuple):
    patches: Example
    strips: Example  # their phrases are all of one language


class Batches:
    def __init__(self, seed: int, real_pages: Sequence[RealPage], course: Course = BROAD) -> None:
        self._seed, self._real_pages, self._course = seed, real_pages, course
        self._rounds: dict[int, list[Example]] = {}

    def of_round(self, number: int) -> Iterator[Batch]:
        kept = range(max(0, number - _ROUNDS_KEPT + 1), max(number, 2) + 1)
        self._rounds = {past: self._rounds.get(past) or self._examples(past) for past in kept}
        pool = [example for examples in self._rounds.values() for example in examples]
        phrases = defaultdict(list)
        for example in pool:
            for phrase in example.phrases:
                phrases[phrase.lang].append((example, phrase))
        chance = Chance(self._seed, number)
        for _ in range(STEPS_PER_ROUND):
            lang = chance.weighted({lang: len(found) for lang, found in phrases.items()})
            yield Batch(
                _stacked([_patch(chance, chance.pick(pool)) for _ in range(_PATCHES)]),
                _stacked([_strip(chance, *chance.pick(phrases[lang])) for _ in range(_STRIPS)]),
            )

    def planes(self, count: int) -> Array:
        """Return the input planes of `count` whole sheets."""
        return np.stack([example_of(self._sheet(Chance(self._seed, index))).planes for index in range(count)])

    def _examples(self, number: int) -> list[Example]:
        chances = (Chance(self._seed, number, 1 + index) for index in range(_SHEETS_PER_ROUND))
        return [example_of(self._sheet(chance)) for chance in chances]

    def _sheet(self, chance: Chance) -> Sheet:
        if chance.happens(_REAL):
            return real_sheet(chance, self._real_pages)
        return drawn_sheet(chance, lesson_of(chance, self._course))


def example_of(sheet: Sheet) -> Example:
    # A stop or a hairline has few pixels, and losing it costs a reader as much as losing a stem.
    lonely = np.clip(1 - 3 * cv2.blur(sheet.target, (13, 13)), 0, 1)
    weight = 1 + 2.5 * cv2.dilate(lonely * (sheet.target > 0.5), np.ones((3, 3), np.uint8))
    # So does a closed gap, which makes an l of an i.
    ink = (sheet.target > 0.5).view(np.uint8)
    weight += 2 * cv2.morphologyEx(ink, cv2.MORPH_BLACKHAT, np.ones((5, 1), np.uint8))
    weight += cv2.morphologyEx(ink, cv2.MORPH_TOPHAT, np.ones((4, 4), np.uint8))  # or a broken hairline
    # A shape that is not ink costs more than a pixel of an outline.
    planes = features(sheet.scan, EXACT, sheet.ink_elsewhere)
    shows = cv2.resize(cv2.blur(planes[2], (3, 3)), sheet.target.shape) > ZERO + 0.15 * UNIT
    weight += shows & (cv2.dilate(sheet.target, np.ones((5, 5), np.uint8)) == 0)
    if sheet.trust is not None:
        weight *= sheet.trust
    target = cv2.convertScaleAbs(sheet.target, alpha=255)
    phrases = tuple(one for one in sheet.phrases if one.fits_a_strip and _is_legible(one, planes, target))
    return Example(planes, target, cv2.convertScaleAbs(weight, alpha=_WEIGHT_UNIT), phrases)


def _is_legible(phrase: Phrase, planes: Array, target: Grey) -> bool:
    """Whether the scan shows a phrase. Learning to read one that it doesn't would teach invention."""
    if phrase.text:
        return True
    shown = cv2.resize(planes[1], target.shape)[phrase.box.slices]
    return bool(cv2.matchTemplate(shown, target[phrase.box.slices], cv2.TM_CCOEFF_NORMED)[0, 0] > _LEGIBLE)


def _patch(chance: Chance, example: Example) -> Example:
    x, y = chance.below(SIDE - _PATCH + 1), chance.below(SIDE - _PATCH + 1)
    return _part(example, Box(x, y, _PATCH, _PATCH))


def _strip(chance: Chance, example: Example, phrase: Phrase) -> Example:
    centred = (phrase.box.y + phrase.box.bottom) // 4 - STRIP_HEIGHT // 2
    y = min(max(0, centred + chance.below(8) - 4), SIDE - STRIP_HEIGHT)
    strip = _part(example, Box(0, y, SIDE, STRIP_HEIGHT))
    return strip._replace(phrases=(phrase._replace(box=phrase.box.moved(0, -2 * y)),))


def _part(example: Example, box: Box) -> Example:
    fine = (None, *box.scaled(2).slices)
    return Example(example.planes[:, *box.slices], example.target[fine], example.weight[fine])


def _stacked(examples: list[Example]) -> Example:
    planes, target, weight, phrases = zip(*examples, strict=True)
    return Example(
        np.stack(planes),
        np.stack(target) * np.float32(1 / 255),
        np.stack(weight) * np.float32(1 / _WEIGHT_UNIT),
        sum(phrases, ()),
    )
