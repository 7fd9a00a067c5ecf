"""The stage that mends by word: a misread word takes another cut's pixels, if its line then reads better.

A doubtful word is read differently whenever its line is cut out differently. So patches are tried in place,
on the page, and a line keeps them only if it gains as a whole.
"""

import logging
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import cv2
import numpy as np

from inkwise.analysis.spans import band
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.model.box import Box
from inkwise.model.pixels import Bitmap
from inkwise.model.reading import Line, Reading
from inkwise.render.recipe import Plan, Recipe, Zone
from inkwise.scoring.alignment import line_up
from inkwise.scoring.disputes import disputes, worth
from inkwise.search.context import Context
from inkwise.search.page_ranking import PageRanking, read_bitmap

_log = logging.getLogger(__name__)
Patches = dict[Box, Recipe]
_NEAR, _STOP = 0.12, 0.01  # a length in type heights, and an area in their squares


@dataclass
class _Line:
    """One of the leader's lines, as it reads with the patches that it has kept."""

    read: Line
    patches: Patches = field(default_factory=dict)
    tried: list[tuple[Box, Recipe]] = field(default_factory=list)


def mend_zones(context: Context, pages: PageRanking, recipes: Sequence[Recipe]) -> list[Zone]:
    """For the leader. In each round, every word that is still disputed tries its next recipe."""
    leader = pages.leader
    (own, *others), _ = pages.led_by(leader)
    jury = others[: len(pages.readings) - 1]
    lines, bitmap = [_Line(line) for line in own.lines], context.canvas.render(leader)
    for _ in range(context.budget.mending_rounds):
        current = Reading(lines=tuple(line.read for line in lines))
        every = [current, *jury, *others[len(jury) :]]
        disputed = disputes(every, context.score_words([current, *jury], True, pages.testimony))
        trial = bitmap.copy()
        offers = _offers(context, leader, lines, disputed, recipes, trial)
        if (
            sum(map(len, offers.values())) < context.tuning.fewest_disputed * len(list(own.words))
            or not offers
        ):
            break
        reading = read_bitmap(context, _only(context, trial, lines, offers))
        scores = context.score_words([current, reading, *jury], True, pages.testimony)
        rows = {row.line: row for row in line_up([current, reading], scores[:2])}
        for index, patches in offers.items():
            row, line = rows[lines[index].read], lines[index]
            before, after = (
                [(word, chance) for reader, word, chance in row.words if reader == side] for side in (0, 1)
            )
            if after and worth(after) - worth(before) >= context.tuning.least_gain:
                line.read = line.read.model_copy(update={"words": tuple(word for word, _ in after)})
                line.patches |= patches
                for box in patches:
                    bitmap[box.scaled(context.scale).slices] = trial[box.scaled(context.scale).slices]
    boxes: dict[Recipe, list[Box]] = defaultdict(list)
    for box, recipe in (patch for line in lines for patch in line.patches.items()):
        boxes[recipe].append(box)
    _log.debug("%d lines read better with patches", sum(bool(line.patches) for line in lines))
    return [Zone.of("mend", recipe, *places) for recipe, places in boxes.items()]


def _offers(
    context: Context,
    plan: Plan,
    lines: list[_Line],
    disputed: list[tuple[Line, slice]],
    recipes: Sequence[Recipe],
    trial: Bitmap,
) -> dict[int, Patches]:
    """By the number of their line. They are drawn on `trial` too."""
    taken = [
        box
        for zone in plan.zones
        if zone.role == "picture" or zone.recipe.invert != plan.base.invert
        for box in zone.boxes
    ]
    numbers, base = {line.read: index for index, line in enumerate(lines)}, context.canvas.render(plan)
    waiting = []
    for read, span in disputed[: context.tuning.most_mended]:
        box, line = band(read.words, span, context.canvas.frame).box, lines[numbers[read]]
        if box.area and not any(box.intersection(other).area for other in taken):
            waiting.append((numbers[read], next((old for old, _ in line.tried if _is_same(old, box)), box)))
    offers: dict[int, Patches] = defaultdict(dict)
    for recipe in recipes:
        fresh = [
            (index, box)
            for index, box in waiting
            if box not in offers.get(index, ()) and (box, recipe) not in lines[index].tried
        ]
        for (index, box), pixels in zip(
            fresh, context.canvas.parts(recipe, [box for _, box in fresh]) if fresh else (), strict=True
        ):
            lines[index].tried.append((box, recipe))
            within = box.scaled(context.scale).slices
            if pixels.shape == base[within].shape and _is_fit(context, pixels, base[within]):
                offers[index][box], trial[within] = recipe, pixels
    return offers


def _is_same(one: Box, other: Box) -> bool:
    return one.intersection(other).area > 0.6 * max(one.area, other.area)


def _is_fit(context: Context, pixels: Bitmap, base: Bitmap) -> bool:
    """It differs, and keeps the type's weight and its signs."""
    ink = np.count_nonzero(base == 0) + 1
    lightest, fullest = context.tuning.even_weight
    return bool(
        lightest < np.count_nonzero(pixels == 0) / ink < fullest
        and np.count_nonzero(pixels != base) > 0.03 * ink
        and not drops_a_sign(pixels, base, context.layout.type_height * context.scale)
    )


def drops_a_sign(pixels: Bitmap, base: Bitmap, height: float) -> bool:
    """OCR doesn't miss a minus or a decimal point, and may read better without it."""
    dropped = cv2.bitwise_and(cv2.bitwise_not(base), cv2.erode(pixels, square(2 * _NEAR * height)))
    return bool(dropped.any() and (Components(dropped).area >= _STOP * height**2).any())


def _only(context: Context, bitmap: Bitmap, lines: list[_Line], offers: dict[int, Patches]) -> Bitmap:
    """Without the lines that have no offer, if that saves enough to be worth a less exact reading."""
    if sum(len(lines[index].read.words) for index in offers) > context.tuning.mostly_disputed * sum(
        len(line.read.words) for line in lines
    ):
        return bitmap
    kept, gone = np.zeros_like(bitmap), np.zeros_like(bitmap)
    for index, line in enumerate(lines):
        for word in line.read.words:
            (kept if index in offers else gone)[
                word.box.grown(0, -0.25 * word.box.h).scaled(context.scale).slices
            ] = 1
    shapes = Components(~bitmap)
    return bitmap | shapes.mask(shapes.overlap(gone) > shapes.overlap(kept))
