"""The recipes that enter the default search, fitted to what was measured on a region.

The network comes first. The cuts of `ink-level` differ from it and from one another, which is what mending
needs, and take over on textured grounds. Their settings were chosen on two thirds of the real pages.
"""

from typing import NamedTuple

import numpy as np

from inkwise.analysis.text_regions import Region
from inkwise.analysis.tones import Tones, typical
from inkwise.imaging.histogram import histogram, quantile
from inkwise.model.pixels import Grey
from inkwise.render.methods.classical.dither import Dither
from inkwise.render.methods.classical.ink_level import InkLevel
from inkwise.render.methods.classical.otsu import Otsu
from inkwise.render.methods.learned.method import Learned
from inkwise.render.recipe import Recipe

FOR_BLANK_PAPER = Recipe(method=InkLevel(floor=1), border=True)  # nothing is darker than this floor
BY_PIXEL_QUALITY = Recipe(method=Learned(outline="edges", t=0.36), border=True)
FOR_LIGHT_TITLE = Recipe(invert=True, method=Otsu())
_GRAINY = 0.095
_SHADED_LINES = 0.08  # as in a table with some cells on a halftone


class Cut(NamedTuple):
    """Lengths are in type heights, and `floor` and `fleck` in shares of the region's ink."""

    t: float
    window: float
    smooth: float
    floor: float
    fleck: float
    share: float = (
        0  # of its neighbours' darkness that a shape must have; only for where clutter is that pale
    )
    sharpen: float = 0


_PLAIN = Cut(t=0.42, window=0.45, smooth=0.025, floor=0.13, fleck=0.3)
_SOFT = Cut(t=0.5, window=0.45, smooth=0.045, floor=0.15, fleck=0.3)
_FINE = Cut(t=0.48, window=0.25, smooth=0.025, floor=0.14, fleck=0.25)
_FULL = Cut(t=0.34, window=0.45, smooth=0.025, floor=0.1, fleck=0.22)
_KEEN = Cut(t=0.32, window=0.35, smooth=0.025, floor=0.13, fleck=0.35, sharpen=0.07)
_OPEN = Cut(t=0.45, window=0.25, smooth=0.035, floor=0.25, fleck=0.45, sharpen=0.06)
# A number is a cut of the network's map.
_ON_PAPER: tuple[Cut | float, ...] = (0.5, _FINE, 0.7, _OPEN, _FULL, 0.36, _SOFT, _KEEN, _PLAIN)
# A misread word most often has a broken stroke, so the fullest cuts mend most.
_FOR_PATCHES: tuple[Cut | float, ...] = (0.2, _FULL, 0.7, _OPEN)
_CLOSER_LOOKS = 0.72, 0.55  # given a smaller height, the network works on a larger copy
# Only what is nearly as dark as the ink is kept.
_ON_CLUTTER = (
    Cut(t=0.6, window=0.6, smooth=0.03, floor=0.55, fleck=0.75, share=0.7),
    Cut(t=0.65, window=0.45, smooth=0.06, floor=0.48, fleck=0.6, share=0.7),
    Cut(t=0.65, window=0.6, smooth=0, floor=0.68, fleck=0.85, share=0.75),
    Cut(t=0.6, window=0.45, smooth=0.085, floor=0.35, fleck=0.45, share=0.65),
)
_ON_SHOW_THROUGH = tuple(
    Cut(t=0.6, window=0.6, smooth=0, floor=floor, fleck=floor + 0.1, share=0.7)
    for floor in (0.78, 0.68, 0.88)
)


class Signs(NamedTuple):
    """What else the page shows that calls for a candidate."""

    scale: float
    colour_under_text: bool = False


def candidates(region: Region, signs: Signs) -> list[Recipe]:
    """The likeliest first."""
    recipes = [_recipe(cut, region, signs.scale) for cut in _cuts(region)]
    if signs.colour_under_text:
        recipes.insert(1, for_a_glance(region, signs.scale).but(grey="max"))
    return list(dict.fromkeys(recipes))


def for_patches(region: Region, scale: float) -> list[Recipe]:
    """What a misread word tries before the other candidates. On a ground, those have raced and know best."""
    if region.darkest_ink_only or region.is_cluttered:
        return []
    recipes = [_recipe(cut, region, scale) for cut in _FOR_PATCHES]
    closer = (Learned(h=round(share * _height(region, scale))) for share in _CLOSER_LOOKS)
    return [*recipes, *(recipes[0].but(method=method) for method in closer)]


def for_a_glance(region: Region, scale: float) -> Recipe:
    """To tell which way up a page is, or its language, from a few lines and without running the network."""
    on_paper = _FINE if typical(region.tones).clutter_share < _GRAINY else _PLAIN
    return _recipe(_ON_CLUTTER[0] if region.is_cluttered else on_paper, region, scale)


def _cuts(region: Region) -> tuple[Cut | float, ...]:
    if region.darkest_ink_only:
        return _ON_SHOW_THROUGH
    if region.is_cluttered:
        return (_ON_PAPER[0], *_ON_CLUTTER, _PLAIN, _ON_PAPER[2], _SOFT)
    if np.mean([line.is_cluttered for line in region.tones]) > _SHADED_LINES:
        return (*_ON_PAPER[:3], _ON_CLUTTER[1], *_ON_PAPER[3:])
    return _ON_PAPER


def _recipe(cut: Cut | float, region: Region, scale: float) -> Recipe:
    recipe = (
        _fitted(cut, region, scale)
        if isinstance(cut, Cut)
        else Recipe(method=Learned(h=_height(region, scale), t=cut))
    )
    return recipe.but(scale=scale, invert=region.invert)


def _fitted(cut: Cut, region: Region, scale: float) -> Recipe:
    tones, height = typical(region.tones), _height(region, scale)
    # The paler lines set the levels, so that the dark ones can't get them erased.
    ink = float(np.percentile([line.ink for line in region.tones], 20))
    palest = min((line.ink for line in region.tones if line.is_text), default=ink)
    # On clean paper a pale dot is a decimal point, and on grainy paper a fleck.
    doubt = min(1, 0.4 + 0.6 * tones.clutter_share / _GRAINY + region.darkest_ink_only)
    fleck = max(0.05, cut.fleck * doubt * ink, min(1.8 * tones.clutter, 0.55 * ink))
    method = InkLevel(
        h=height,
        t=cut.t,
        w=max(3, round(cut.window * height)),
        floor=round(max(0.03, cut.floor * ink, min(tones.clutter, 0.85 * cut.t * ink)), 2),
        core=round(max(fleck, min((0.4 - 2 * cut.smooth) * ink, 0.6 * palest)), 2),
        fleck=round(fleck, 2),
        share=round(cut.share * doubt, 2),
        black=_solid_level(region.tones),
    )
    smooth, sharpen = (min(50, round(sigma * height, 1)) for sigma in (cut.smooth, cut.sharpen))
    return Recipe(smooth=smooth, sharpen=sharpen, method=method, despeckle=height)


def for_picture(grey: Grey) -> Recipe:
    """`grey` is the whole page, whose paper is the picture's white."""
    return Recipe(method=Dither(white=max(128, quantile(histogram(grey), 0.95))))


def _height(region: Region, scale: float) -> int:
    return min(1000, max(3, round(region.height * scale)))


def _solid_level(tones: tuple[Tones, ...]) -> int:
    """Darker than any ground that text stands on."""
    grounds = sorted(line.shade for line in tones if line.is_text) or [255]
    # Among many lines, one or two may have run into the scanner's bed.
    darkest_ground = grounds[min(2, len(grounds) // 12)]
    return round(min(0.42 * typical(tones).paper, 0.7 * darkest_ground))
