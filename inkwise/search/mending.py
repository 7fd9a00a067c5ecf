"""Gives a few lines of the winner to the finalists that read them better."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inkwise.model.box import Box
from inkwise.model.reading import Word
from inkwise.recipes.recipe import Plan, Recipe, Zone
from inkwise.recipes.render import Canvas
from inkwise.scoring.accuracy import parts
from inkwise.scoring.alignment import AlignedLine

_MOST_LINES = 24
_BREAK_EVEN = 0.45  # a word's chance, under which it costs more than it adds
# In expected words.
_LEAST_GAIN = 0.45
_LEAST_TOTAL_GAIN = 1  # less is not worth another reading of the page
_RESCUE = 2.5  # the winner broke this line up, so more ink is the cure and no blemish
_EVEN_WEIGHT = 1.2  # the most that a line's ink may grow or shrink, as a ratio


class _Offer(NamedTuple):
    gain: float
    box: Box
    recipe: Recipe


def mended(canvas: Canvas, plans: Sequence[Plan], slots: Sequence[AlignedLine]) -> Plan:
    """`plans` are those whose readings are lined up in `slots`, the winner first."""
    winner = plans[0]
    offers = [offer for slot in slots for offer in _offers(slot, plans, canvas.frame)]
    offers = [one for one in offers if not any(one.box.intersection(zone.box).area for zone in winner.zones)]
    chosen: dict[Box, _Offer] = {}
    for offer in sorted(_of_even_weight(offers, winner.base, canvas), key=lambda offer: -offer.gain):
        if len(chosen) < _MOST_LINES:
            chosen.setdefault(offer.box, offer)
    if sum(offer.gain for offer in chosen.values()) < _LEAST_TOTAL_GAIN:
        return winner
    zones = [Zone(box=box, recipe=offer.recipe.but(scale=1)) for box, offer in chosen.items()]
    return Plan(base=winner.base, zones=(*winner.zones, *reversed(zones)))  # the greatest gain lies on top


def _offers(slot: AlignedLine, plans: Sequence[Plan], frame: Box) -> list[_Offer]:
    values: dict[int, float] = defaultdict(float)
    for reader, word, chance in slot.words:
        values[reader] += (chance - _BREAK_EVEN) * len(parts(word.text))
    if 0 not in values:  # the layout step dropped this line, and other pixels in it won't bring it back
        return []
    box = _band([word for _, word, _ in slot.words]).intersection(frame)
    return [
        _Offer(value - values[0], box, plans[reader].base.but(border=False))
        for reader, value in values.items()
        # Only a windowed method gives a zone the pixels that it gave the page.
        if value - values[0] >= _LEAST_GAIN and box.area and plans[reader].base.method.reach is not None
    ]


def _band(words: list[Word]) -> Box:
    """Around the line, ending in the white above and below it. Some of Tesseract's boxes are far too tall."""
    height = float(np.median([word.box.h for word in words]))
    usual = [word.box for word in words if word.box.h <= 1.5 * height]
    left, right = min(word.box.x for word in words), max(word.box.right for word in words)
    band = Box.between(left, min(box.y for box in usual), right, max(box.bottom for box in usual))
    return band.grown(0.4 * height, 0.12 * height)


def _of_even_weight(offers: list[_Offer], base: Recipe, canvas: Canvas) -> list[_Offer]:
    def ink(recipe: Recipe, boxes: list[Box]) -> dict[Box, int]:
        crops = canvas.parts(recipe, boxes) if boxes else []
        return {box: int(np.count_nonzero(crop == 0)) + 1 for box, crop in zip(boxes, crops, strict=True)}

    before = ink(base.but(border=False), [offer.box for offer in offers])
    after = {
        recipe: ink(recipe, [offer.box for offer in offers if offer.recipe == recipe])
        for recipe in {offer.recipe for offer in offers}
    }

    def is_even(offer: _Offer) -> bool:
        growth = after[offer.recipe][offer.box] / before[offer.box]
        return growth > 1 / _EVEN_WEIGHT and (growth < _EVEN_WEIGHT or offer.gain >= _RESCUE)

    return list(filter(is_even, offers))
