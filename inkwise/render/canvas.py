"""From a Plan to pixels."""

import math
import threading
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import cv2
import numpy as np

from inkwise.geometry.affine import Turn, enlarged
from inkwise.geometry.alignment import AS_IT_IS, Alignment, Trim
from inkwise.imaging.scan import Scan
from inkwise.model.box import Box
from inkwise.model.limits import Limits
from inkwise.model.pixels import Array, Bitmap, Grey
from inkwise.render.methods.classical.white import White
from inkwise.render.methods.learned.method import Learned
from inkwise.render.methods.method import MappedMethod, WindowedMethod
from inkwise.render.recipe import Plan, Recipe
from inkwise.render.steps.borders import whiten_border, whiten_outside
from inkwise.render.steps.mixing import mixed, mixing_reach
from inkwise.render.steps.rules import thin_rules
from inkwise.render.steps.specks import despeckle, speck_reach
from inkwise.render.steps.toning import toned
from inkwise.render.steps.weight import reweigh
from inkwise.render.syntax import parse_plan

_SHARPENING = 1.0


def align(pixels: Array, plan: Plan | str) -> Array:
    """The scan, cropped, straightened and turned as the plan says."""
    return shaped(pixels, (parse_plan(plan) if isinstance(plan, str) else plan).base.shape)


def shaped(pixels: Array, shape: Alignment) -> Array:
    if shape.crop or shape.dewarp or shape.trim:
        for steps in (replace(shape, trim=None), shape):
            Limits().check_size(*steps.transform(Box.of(pixels)).frame[2:])
    return shape.transform(Box.of(pixels)).pixels(pixels)


def whiten_erased(aligned: Array, plan: Plan, scale: float = 1) -> Array:
    """The aligned page, at that scale, with the plan's erased boxes white."""
    whitened = aligned.copy() if plan.erased else aligned
    for box in plan.erased:
        whitened[box.scaled(scale).intersection(Box.of(aligned)).slices] = 255
    return whitened


def render_plan(pixels: Array, plan: Plan) -> Array:
    return Canvas(pixels, plan.base.shape).delivered(plan)


class Canvas:
    """An aligned scan, on which recipes are rendered whole or in parts."""

    def __init__(self, pixels: Array, shape: Alignment = AS_IT_IS) -> None:
        self.scan = Scan(shaped(pixels, shape))
        self.frame = self.scan.frame
        self._source, self._shape = pixels, shape
        self._enlargements: dict[float, Scan] = {}
        self._wholes: dict[Plan | Recipe, tuple[Array, int]] = {}  # packed bits, and the width
        self._maps: dict[Hashable, Grey] = {}
        self._mapping = threading.Lock()

    def edge_to_edge(self) -> Array:
        """Return the scan with its edge repeated over any margin from `trim`, so a bed stays outermost."""
        shape, frame = self._shape, self.frame
        if shape.trim is None:
            return self.scan.pixels
        whole = replace(shape, trim=None, turn=0).transform(Box.of(self._source)).frame
        own = Trim(shape.trim).then(Turn(Trim(shape.trim).frame, shape.turn)).box(whole).intersection(frame)
        if not own.area:
            return self.scan.pixels
        margins = own.y, frame.bottom - own.bottom, own.x, frame.right - own.right
        return cv2.copyMakeBorder(self.scan.pixels[own.slices], *margins, cv2.BORDER_REPLICATE)

    def delivered(self, plan: Plan) -> Array:
        """The bitmap, or the page in the plan's tone."""
        if not (base := plan.base).tone:
            return self.render(plan)
        # Toning would take what an erased box hides for paper, and keep what is dark there.
        under = Plan(base=base, zones=tuple(z for z in plan.zones if not isinstance(z.recipe.method, White)))
        bitmap, large = self.render(under.with_base(tone=None)), self._enlarged_at_once(base.scale)
        page = large.pixels if large else enlarged(self.scan.pixels, base.scale, self._shape.exact)
        return whiten_erased(toned(page, bitmap, under, base.tone), plan, base.scale)

    def render(self, plan: Plan) -> Bitmap:
        return self._cached(plan, lambda: self._rendered(plan))

    def _rendered(self, plan: Plan) -> Bitmap:
        base = plan.base
        bitmap = self._cached(base.but(sheet=()), lambda: self._bordered(base))
        for zone in plan.zones:
            for box in zone.boxes:
                self._paste(bitmap, box, zone.recipe.but(scale=base.scale))
        return whiten_outside(bitmap, base.sheet, base.scale) if base.sheet else bitmap

    def _bordered(self, recipe: Recipe) -> Bitmap:
        bare = recipe.but(border=False, sheet=())
        if not recipe.border:
            return self._apply(bare, self.frame)
        return whiten_border(self._cached(bare, lambda: self._apply(bare, self.frame)))

    def parts(self, recipe: Recipe, boxes: Sequence[Box]) -> list[Bitmap]:
        """Return the page's bitmap within each box, rendering only around the boxes if that is cheaper."""
        reach = _reach(recipe)
        frames = [box.grown(reach or 0, reach or 0).intersection(self.frame) for box in boxes]
        if reach is None or recipe in self._wholes or 2 * sum(f.area for f in frames) > self.frame.area:
            whole = self.render(Plan(base=recipe))
            return [whole[box.scaled(recipe.scale).slices].copy() for box in boxes]
        return [
            self._apply(recipe, frame)[box.moved(-frame.x, -frame.y).scaled(recipe.scale).slices]
            for box, frame in zip(boxes, frames, strict=True)
        ]

    def _cached(self, key: Plan | Recipe, draw: Callable[[], Bitmap]) -> Bitmap:
        """Return the bitmap cached under `key`, or draw and cache it. The caller may modify it."""
        if key in self._wholes:
            packed, width = self._wholes[key]
            bits = np.unpackbits(packed, axis=1, count=width)
            return np.negative(bits, out=bits)  # 1 wraps to 255
        bitmap = draw()
        self._wholes[key] = np.packbits(bitmap, axis=1), bitmap.shape[1]
        return bitmap

    def _paste(self, bitmap: Bitmap, box: Box, recipe: Recipe) -> None:
        box = box.intersection(self.frame)
        target = box.scaled(recipe.scale).intersection(Box.of(bitmap))
        if not target.area:
            return
        # A window that sees past the zone leaves no seam. A panel must not see the page around it.
        margin = 0 if recipe.invert else _reach(recipe.but(scale=math.ceil(recipe.scale))) or 0
        frame = box.grown(margin, margin).intersection(self.frame)
        placed = frame.scaled(recipe.scale)
        piece = self._apply(recipe, frame, alone=recipe.invert)
        if piece.shape != (placed.h, placed.w):  # a fractional scale rounds either way
            piece = cv2.resize(piece, (placed.w, placed.h), interpolation=cv2.INTER_NEAREST)
        piece = piece[target.moved(-placed.x, -placed.y).slices]
        beneath = bitmap[target.slices]
        if recipe.add:
            piece = beneath & piece
        elif recipe.erase:
            piece = beneath | piece
        beneath[:] = piece

    def _apply(self, recipe: Recipe, frame: Box, alone: bool = False) -> Bitmap:
        method = recipe.method
        if isinstance(method, MappedMethod):
            grey = self._ink_map(recipe, method, frame, alone)
        else:
            grey = self._positive(recipe, frame)
        if recipe.mix and isinstance(method, Learned):
            # A fractional scale rounds either way.
            scan = self._positive(recipe, frame)
            scan = cv2.resize(scan, grey.shape[::-1], interpolation=cv2.INTER_NEAREST)
            grey = mixed(grey, scan, recipe.mix, method.h)
        if recipe.smooth:
            grey = cv2.GaussianBlur(grey, (0, 0), recipe.smooth)
        if recipe.sharpen:
            blurred = cv2.GaussianBlur(grey, (0, 0), recipe.sharpen)
            grey = cv2.addWeighted(grey, 1 + _SHARPENING, blurred, -_SHARPENING, 0)
        bitmap = method.cut(grey) if isinstance(method, MappedMethod) else method.apply(grey)
        if recipe.weight:
            bitmap = reweigh(bitmap, grey, recipe.weight)
        if recipe.despeckle:
            bitmap = despeckle(bitmap, None if recipe.despeckle is True else recipe.despeckle)
        if recipe.thin:
            bitmap = thin_rules(bitmap, recipe.thin)
        return whiten_border(bitmap) if recipe.border else bitmap

    def _positive(self, recipe: Recipe, frame: Box) -> Grey:
        grey = self._grey(recipe, frame)
        return cv2.bitwise_not(grey) if recipe.invert else grey

    def _grey(self, recipe: Recipe, frame: Box) -> Grey:
        if large := self._enlarged_at_once(recipe.scale):
            return large.grey(recipe.grey)[frame.scaled(recipe.scale).slices]
        return enlarged(self.scan.grey(recipe.grey)[frame.slices], recipe.scale, self._shape.exact)

    def _enlarged_at_once(self, scale: float) -> Scan | None:
        with self._mapping:
            is_new = scale not in self._enlargements
            if is_new and (move := self._shape.enlarging(Box.of(self._source), scale)):
                self._enlargements[scale] = Scan(move.pixels(self._source))
        return self._enlargements.get(scale)

    def _ink_map(self, recipe: Recipe, method: MappedMethod, frame: Box, alone: bool) -> Grey:
        """Return the ink map of `frame`: a part of the page's map or, with `alone`, a map of its own."""
        seen = frame if alone else self.frame
        key = method.name, method.map_key, recipe.grey, recipe.invert, recipe.scale, seen
        with self._mapping:
            if key not in self._maps:
                page = self.scan.pixels if recipe.grey == "luma" else self.scan.grey(recipe.grey)
                pixels = page[seen.slices]
                self._maps[key] = method.ink_map(255 - pixels if recipe.invert else pixels, recipe.scale)
        whole = self._maps[key]
        return whole if seen == frame else whole[frame.scaled(recipe.scale).slices]


def _reach(recipe: Recipe) -> int | None:
    """Return how far a recipe looks around a pixel, in the scan's pixels, or None for the whole page."""
    has_page_step = recipe.weight or recipe.thin or recipe.border or recipe.sheet or recipe.despeckle is True
    if has_page_step or not recipe.method.patches or recipe.scale != int(recipe.scale):
        return None
    window = recipe.method.reach if isinstance(recipe.method, WindowedMethod) else 0
    reach = window + 3 * (recipe.smooth + recipe.sharpen) + 2
    if recipe.mix and isinstance(recipe.method, Learned):
        reach += mixing_reach(recipe.method.h)
    if recipe.despeckle:
        reach += speck_reach(recipe.despeckle)
    return math.ceil(reach / recipe.scale) + 2
