"""OCR doesn't mind a blotch beside the text, but a page with a good score and a blotch is a bad page."""

import cv2
import numpy as np

from inkwise.layout.regions import Region
from inkwise.recipes.recipe import Plan, Recipe, Zone
from inkwise.search.context import Context
from inkwise.search.surround import on_the_sheet


def leaves_a_blotch(context: Context, recipe: Recipe, flattening: Recipe, region: Region) -> bool:
    """Whether `recipe` gives solid ink where a flattening one sees mostly paper: a stain or a shadow."""
    if not recipe.method.may_blot or region.invert:
        return False
    layout, within = context.layout, region.box.scaled(context.scale).slices
    # Pictures and panels get recipes of their own, so they are made alike in both.
    apart = (*layout.pictures, *(panel.box for panel in layout.panels))
    plans = Plan(
        base=on_the_sheet(recipe, layout), zones=tuple(Zone.of(None, flattening, box) for box in apart)
    )
    bitmaps = [context.canvas.render(plan)[within] for plan in (plans, Plan(base=flattening))]
    height = region.height * context.scale
    cell = max(2.0, height / 2)
    size = max(1, round(bitmaps[0].shape[1] / cell)), max(1, round(bitmaps[0].shape[0] / cell))
    own, other = (cv2.resize(bitmap, size, interpolation=cv2.INTER_AREA) for bitmap in bitmaps)
    return (
        int(np.count_nonzero((own < 40) & (other > 160))) * cell**2 > context.tuning.blotch_area * height**2
    )
