"""From a Plan to pixels."""

import math
from collections.abc import Sequence

import cv2
import numpy as np

from inkwise.geometry.transforms import deskewed, enlarged, turned
from inkwise.imaging.colour import GreyMode, to_grey
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap, Grey
from inkwise.recipes.borders import whiten_border
from inkwise.recipes.recipe import Plan, Recipe, Zone
from inkwise.recipes.specks import despeckle, speck_reach
from inkwise.recipes.syntax import parse_plan
from inkwise.recipes.weight import reweigh

_SHARPENING = 1.0


def align(pixels: Array, plan: Plan | str) -> Array:
    """The scan, turned and deskewed as the plan says."""
    base = (parse_plan(plan) if isinstance(plan, str) else plan).base
    return deskewed(turned(pixels, base.turn), base.skew)


def render_plan(pixels: Array, plan: Plan) -> Bitmap:
    return Canvas(align(pixels, plan)).render(plan)


class Canvas:
    """An aligned scan, on which recipes are rendered whole or in parts."""

    def __init__(self, pixels: Array) -> None:
        self.pixels = pixels
        self.frame = Box.of(pixels)
        self._greys: dict[GreyMode, Grey] = {}
        self._wholes: dict[Recipe, tuple[Array, int]] = {}  # packed bits, and the width

    def grey(self, mode: GreyMode = "luma") -> Grey:
        if mode not in self._greys:
            self._greys[mode] = to_grey(self.pixels, mode)
        return self._greys[mode]

    def render(self, plan: Plan) -> Bitmap:
        bitmap = self._whole(plan.base.but(border=False))
        if plan.base.border:
            bitmap = whiten_border(bitmap)
        for zone in plan.zones:
            self._paste(bitmap, zone, plan.base.scale)
        return bitmap

    def parts(self, recipe: Recipe, boxes: Sequence[Box]) -> list[Bitmap]:
        """What the whole page's bitmap holds in each box, computed only around the boxes if that is less."""
        reach = _reach(recipe)
        frames = [box.grown(reach or 0, reach or 0).intersection(self.frame) for box in boxes]
        if reach is None or recipe in self._wholes or 2 * sum(f.area for f in frames) > self.frame.area:
            whole = self.render(Plan(base=recipe))
            return [whole[box.scaled(recipe.scale).slices].copy() for box in boxes]
        grey = self.grey(recipe.grey)
        return [
            _apply(recipe, grey[frame.slices])[box.moved(-frame.x, -frame.y).scaled(recipe.scale).slices]
            for box, frame in zip(boxes, frames, strict=True)
        ]

    def _whole(self, recipe: Recipe) -> Bitmap:
        if recipe in self._wholes:
            packed, width = self._wholes[recipe]
            bits = np.unpackbits(packed, axis=1, count=width)
            return np.negative(bits, out=bits)  # 1 wraps to 255
        bitmap = _apply(recipe, self.grey(recipe.grey))
        self._wholes[recipe] = np.packbits(bitmap, axis=1), bitmap.shape[1]
        return bitmap

    def _paste(self, bitmap: Bitmap, zone: Zone, scale: float) -> None:
        box = zone.box.intersection(self.frame)
        target = box.scaled(scale).intersection(Box.of(bitmap))
        if not target.area:
            return
        recipe = zone.recipe.but(scale=scale)
        # A window that sees past the zone leaves no seam. A panel must not see the page around it.
        margin = 0 if recipe.invert else _reach(recipe.but(scale=math.ceil(scale))) or 0
        frame = box.grown(margin, margin).intersection(self.frame)
        placed = frame.scaled(scale)
        piece = _apply(recipe, self.grey(recipe.grey)[frame.slices])
        if piece.shape != (placed.h, placed.w):  # a fractional scale rounds either way
            piece = cv2.resize(piece, (placed.w, placed.h), interpolation=cv2.INTER_NEAREST)
        bitmap[target.slices] = piece[target.moved(-placed.x, -placed.y).slices]


def _apply(recipe: Recipe, grey: Grey) -> Bitmap:
    grey = enlarged(grey, recipe.scale)
    if recipe.invert:
        grey = cv2.bitwise_not(grey)
    if recipe.smooth:
        grey = cv2.GaussianBlur(grey, (0, 0), recipe.smooth)
    if recipe.sharpen:
        blurred = cv2.GaussianBlur(grey, (0, 0), recipe.sharpen)
        grey = cv2.addWeighted(grey, 1 + _SHARPENING, blurred, -_SHARPENING, 0)
    bitmap = recipe.method.apply(grey)
    if recipe.weight:
        bitmap = reweigh(bitmap, grey, recipe.weight)
    if recipe.despeckle:
        bitmap = despeckle(bitmap, None if recipe.despeckle is True else recipe.despeckle)
    return whiten_border(bitmap) if recipe.border else bitmap


def _reach(recipe: Recipe) -> int | None:
    """In the scan's pixels. None if a step looks at the whole page."""
    if recipe.method.reach is None or recipe.weight or recipe.border or recipe.despeckle is True:
        return None
    if recipe.scale != int(recipe.scale):
        return None
    reach = recipe.method.reach + 3 * (recipe.smooth + recipe.sharpen) + 2
    if recipe.despeckle:
        reach += speck_reach(recipe.despeckle)
    return math.ceil(reach / recipe.scale) + 2
