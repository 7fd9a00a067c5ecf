"""The recipes that enter the default search, fitted to what was measured on a region.

This is the only module of the search that names a method. The settings were chosen on two thirds of the
real pages, each for adding the most to those before it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from inkwise.geometry import Grey
from inkwise.histogram import histogram, quantile
from inkwise.layout.tones import Tones, typical
from inkwise.recipes.recipe import Recipe
from inkwise.search.regions import Region
from inkwise.thresholds.dither import Dither
from inkwise.thresholds.elgbbas import Elgbbas
from inkwise.thresholds.ink_level import InkLevel
from inkwise.thresholds.kanagaraj import Kanagaraj
from inkwise.thresholds.otsu import Otsu
from inkwise.thresholds.sauvola import Sauvola
from inkwise.thresholds.stroke_edges import StrokeEdges
from inkwise.thresholds.wu_manmatha import WuManmatha

FOR_BLANK_PAPER = Recipe(method=InkLevel(floor=1), border=True)  # nothing is darker than this floor
BY_PIXEL_QUALITY = Recipe(method=StrokeEdges(), border=True)
_CLUTTERED = 0.3  # clutter over ink, past which a ground counts as textured or showing through
_GRAINY = 0.09


class Cut(NamedTuple):
    """Lengths are in type heights, and `floor` and `core` in shares of the region's ink."""

    t: float
    window: float
    smooth: float
    floor: float
    core: float
    share: float


PLAIN = Cut(t=0.42, window=0.45, smooth=0.025, floor=0.13, core=0.3, share=0.5)
_LIGHT = Cut(t=0.52, window=0.9, smooth=0.025, floor=0.2, core=0.35, share=0.55)
_FINE = Cut(t=0.48, window=0.25, smooth=0.025, floor=0.14, core=0.25, share=0.4)
_FAINT = Cut(t=0.33, window=0.25, smooth=0, floor=0.05, core=0.15, share=0.25)
_FULL = Cut(t=0.34, window=0.45, smooth=0.025, floor=0.07, core=0.2, share=0.35)
_MENDED = Cut(t=0.42, window=0.3, smooth=0.05, floor=0.06, core=0.15, share=0.25)
_SOFT = Cut(t=0.5, window=0.45, smooth=0.045, floor=0.15, core=0.3, share=0.5)
_CRISP = Cut(t=0.47, window=0.6, smooth=0, floor=0.15, core=0.3, share=0.45)
_BOLD = Cut(t=0.25, window=0.45, smooth=0.015, floor=0.05, core=0.15, share=0.25)
_ON_CLEAN_PAPER = (_FULL, _FAINT, _CRISP, _FINE, _MENDED, PLAIN, _BOLD, _LIGHT)
_ON_GRAINY_PAPER = (PLAIN, _LIGHT, _CRISP, _FINE, _SOFT, _FULL)
# Only what is nearly as dark as the ink is kept.
_ON_CLUTTER = (
    Cut(t=0.6, window=0.6, smooth=0.03, floor=0.55, core=0.75, share=0.7),
    Cut(t=0.65, window=0.45, smooth=0.06, floor=0.48, core=0.6, share=0.7),
    Cut(t=0.65, window=0.6, smooth=0, floor=0.68, core=0.85, share=0.75),
    Cut(t=0.6, window=0.45, smooth=0.085, floor=0.35, core=0.45, share=0.65),
)


class Signs(NamedTuple):
    """What else the page shows that calls for a candidate."""

    scale: float
    colour_under_text: bool = False
    panels: bool = False
    thorough: bool = False  # the slow methods enter too


def candidates(region: Region, signs: Signs) -> list[Recipe]:
    """The likeliest first."""
    return [
        recipe.but(scale=signs.scale, invert=region.invert)
        for recipe in dict.fromkeys(_candidates(region, signs))
    ]


def _candidates(region: Region, signs: Signs) -> Iterator[Recipe]:
    tones = typical(region.tones)
    clutter = tones.clutter / max(tones.ink, 0.01)
    cuts = _ON_CLEAN_PAPER if clutter < _GRAINY else _ON_GRAINY_PAPER
    if clutter > _CLUTTERED:
        cuts = (*_ON_CLUTTER[:2], PLAIN, *_ON_CLUTTER[2:], _LIGHT, _SOFT)
    recipes = [fitted(cut, region, signs.scale) for cut in cuts]
    yield recipes[0]
    if signs.colour_under_text:
        yield recipes[0].but(grey="max")
    yield from recipes[1:4]
    yield Recipe(method=Otsu())
    yield from recipes[4:]
    if clutter > _CLUTTERED:
        yield Recipe(method=WuManmatha(detector="cluster"))
    if signs.thorough:
        height = region.height * signs.scale
        yield fitted(cuts[0], region, signs.scale).but(sharpen=round(0.08 * height, 1))
        yield Recipe(method=Sauvola(w=min(4001, max(3, round(3 * height))), k=0.15))
        yield Recipe(method=StrokeEdges())
        if clutter > _GRAINY:
            yield Recipe(method=Elgbbas())
        if signs.panels:
            yield Recipe(method=Kanagaraj())


def fitted(cut: Cut, region: Region, scale: float) -> Recipe:
    tones = typical(region.tones)
    # The paler lines set the levels, so that the dark ones can't get them erased.
    ink = float(np.percentile([line.ink for line in region.tones], 20))
    height = min(1000, max(3, round(region.height * scale)))
    method = InkLevel(
        h=height,
        t=cut.t,
        w=max(3, round(cut.window * height)),
        floor=round(max(0.03, cut.floor * ink, min(tones.clutter, 0.85 * cut.t * ink)), 2),
        core=round(max(0.05, cut.core * ink, min(1.8 * tones.clutter, 0.55 * ink)), 2),
        share=cut.share,
        black=_solid_level(region.tones),
    )
    return Recipe(smooth=min(50, round(cut.smooth * height, 1)), method=method, despeckle=height)


def for_picture(grey: Grey) -> Recipe:
    """`grey` is the whole page, whose paper is the picture's white."""
    return Recipe(method=Dither(white=max(128, quantile(histogram(grey), 0.95))))


def for_mark(contrast: float, region: Region, scale: float) -> Recipe:
    """Keeps whatever is about half as dark as the mark."""
    height = min(1000, max(3, round(region.height * scale)))
    floor, core = round(0.4 * contrast, 2), round(0.7 * contrast, 2)
    black = _solid_level(region.tones)
    return Recipe(
        method=InkLevel(h=height, w=max(3, height // 3), floor=floor, core=core, share=0, black=black)
    )


def _solid_level(tones: tuple[Tones, ...]) -> int:
    """Darker than any ground that text stands on."""
    return round(min(0.42 * typical(tones).paper, 0.7 * min(line.shade for line in tones)))
