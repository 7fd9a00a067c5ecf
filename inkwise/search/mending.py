"""The stage that gives a few lines of the winner to the finalists that read them better."""

import logging
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inkwise.model.box import Box
from inkwise.model.reading import Word
from inkwise.recipes.recipe import Plan, Recipe, Zone
from inkwise.recipes.render import Canvas
from inkwise.scoring.accuracy import parts
from inkwise.scoring.alignment import AlignedLine, line_up
from inkwise.search.context import Context
from inkwise.search.page_ranking import PageRanking
from inkwise.search.tuning import Tuning

_log = logging.getLogger(__name__)


class _Offer(NamedTuple):
    gain: float
    box: Box
    recipe: Recipe


def mend(context: Context, pages: PageRanking) -> Plan:
    """The leader, or the leader with its weak lines mended if that reads better as a whole page."""
    leader = pages.leader
    if pages.is_doubtful:
        plans = [
            leader,
            *(one for one in pages.plans if one != leader and set(one.zones) <= set(leader.zones)),
        ]
        lines = line_up([pages.readings[plan] for plan in plans], [pages.words[plan] for plan in plans])
        pages.read([mended(context.canvas, plans, lines, context.tuning)])
    _log.debug("%d lines were mended", sum(zone.role == "mend" for zone in pages.leader.zones))
    return pages.leader


def mended(canvas: Canvas, plans: Sequence[Plan], lines: Sequence[AlignedLine], tuning: Tuning) -> Plan:
    """`plans` are those whose readings are lined up in `lines`, the winner first."""
    winner = plans[0]
    taken = [box for zone in winner.zones for box in zone.boxes]
    offers = [offer for line in lines for offer in _offers(line, plans, canvas.frame, tuning)]
    offers = [one for one in offers if not any(one.box.intersection(box).area for box in taken)]
    chosen: dict[Box, _Offer] = {}
    for offer in sorted(_of_even_weight(offers, winner.base, canvas, tuning), key=lambda offer: -offer.gain):
        if len(chosen) < tuning.most_mended:
            chosen.setdefault(offer.box, offer)
    if sum(offer.gain for offer in chosen.values()) < tuning.least_total_gain:
        return winner
    # The greatest gain lies on top.
    return winner.with_zones(*(Zone.of("mend", offer.recipe, box) for box, offer in reversed(chosen.items())))


def _offers(line: AlignedLine, plans: Sequence[Plan], frame: Box, tuning: Tuning) -> list[_Offer]:
    values: dict[int, float] = defaultdict(float)
    for reader, word, chance in line.words:
        values[reader] += (chance - tuning.break_even) * len(parts(word.text))
    if 0 not in values:  # the layout step dropped this line, and other pixels in it won't bring it back
        return []
    box = _band([word for _, word, _ in line.words]).intersection(frame)
    return [
        _Offer(value - values[0], box, plans[reader].base.but(border=False))
        for reader, value in values.items()
        if value - values[0] >= tuning.least_gain and box.area and plans[reader].base.method.patches
    ]


def _band(words: list[Word]) -> Box:
    """Around the line, ending in the white above and below it. Some of Tesseract's boxes are far too tall."""
    height = float(np.median([word.box.h for word in words]))
    usual = [word.box for word in words if word.box.h <= 1.5 * height]
    left, right = min(word.box.x for word in words), max(word.box.right for word in words)
    band = Box.between(left, min(box.y for box in usual), right, max(box.bottom for box in usual))
    return band.grown(0.4 * height, 0.12 * height)


def _of_even_weight(offers: list[_Offer], base: Recipe, canvas: Canvas, tuning: Tuning) -> list[_Offer]:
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
        return growth > 1 / tuning.even_weight and (
            growth < tuning.even_weight or offer.gain >= tuning.rescue
        )

    return list(filter(is_even, offers))
