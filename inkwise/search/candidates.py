"""The recipes that enter the default search, fitted to what was measured on a region.

This is the only module of the search that names a method. The settings were chosen on two thirds of the
real pages, each for adding the most to those before it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from inkwise.imaging.histogram import histogram, quantile
from inkwise.layout.regions import Region
from inkwise.layout.tones import Tones, typical
from inkwise.methods.classical.dither import Dither
from inkwise.methods.classical.elgbbas import Elgbbas
from inkwise.methods.classical.ink_level import InkLevel
from inkwise.methods.classical.kanagaraj import Kanagaraj
from inkwise.methods.classical.otsu import Otsu
from inkwise.methods.classical.sauvola import Sauvola
from inkwise.methods.classical.stroke_edges import StrokeEdges
from inkwise.methods.classical.wu_manmatha import WuManmatha
from inkwise.model.pixels import Grey
from inkwise.recipes.recipe import Recipe

FOR_BLANK_PAPER = Recipe(method=InkLevel(floor=1), border=True)  # nothing is darker than this floor
BY_PIXEL_QUALITY = Recipe(method=StrokeEdges(), border=True)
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
    share: float
    sharpen: float = 0


_PLAIN = Cut(t=0.42, window=0.45, smooth=0.025, floor=0.13, fleck=0.3, share=0.5)
_LIGHT = Cut(t=0.5, window=0.45, smooth=0.025, floor=0.15, fleck=0.3, share=0.5)
_SOFT = Cut(t=0.5, window=0.45, smooth=0.045, floor=0.15, fleck=0.3, share=0.5)
_CRISP = Cut(t=0.47, window=0.6, smooth=0, floor=0.15, fleck=0.3, share=0.45)
_FINE = Cut(t=0.48, window=0.25, smooth=0.025, floor=0.14, fleck=0.25, share=0.4)
_FULL = Cut(t=0.34, window=0.45, smooth=0.025, floor=0.1, fleck=0.22, share=0.4)
_FAINT = Cut(t=0.33, window=0.25, smooth=0, floor=0.08, fleck=0.2, share=0.3)
_MENDED = Cut(t=0.42, window=0.3, smooth=0.05, floor=0.07, fleck=0.18, share=0.3)
_KEEN = Cut(t=0.32, window=0.35, smooth=0.025, floor=0.13, fleck=0.35, share=0.5, sharpen=0.07)
_OPEN = Cut(t=0.45, window=0.25, smooth=0.035, floor=0.25, fleck=0.45, share=0.5, sharpen=0.06)
_ON_CLEAN_PAPER = (_FINE, _FULL, _FAINT, _OPEN, _CRISP, _PLAIN, _KEEN, _MENDED)
_ON_GRAINY_PAPER = (_PLAIN, _LIGHT, _FULL, _SOFT, _FINE, _OPEN, _CRISP)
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
    panels: bool = False
    thorough: bool = False  # the slow methods enter too


def candidates(region: Region, signs: Signs) -> list[Recipe]:
    """The likeliest first."""
    return [
        recipe.but(scale=signs.scale, invert=region.invert)
        for recipe in dict.fromkeys(_candidates(region, signs))
    ]


def _candidates(region: Region, signs: Signs) -> Iterator[Recipe]:
    if region.darkest_ink_only:
        yield from (_fitted(cut, region, signs.scale) for cut in _ON_SHOW_THROUGH)
        return
    clutter = typical(region.tones).clutter_share
    cuts: tuple[Cut, ...] = _ON_CLEAN_PAPER if clutter < _GRAINY else _ON_GRAINY_PAPER
    if region.is_cluttered:
        cuts = (*_ON_CLUTTER[:2], _PLAIN, *_ON_CLUTTER[2:], _LIGHT, _SOFT)
    elif np.mean([line.is_cluttered for line in region.tones]) > _SHADED_LINES:
        cuts = (*cuts[:3], _ON_CLUTTER[1], *cuts[3:])
    recipes = [_fitted(cut, region, signs.scale) for cut in cuts]
    yield recipes[0]
    if signs.colour_under_text:
        yield recipes[0].but(grey="max")
    early = 4 if region.is_cluttered else 2  # Otsu has no chance against a texture
    yield from recipes[1:early]
    yield Recipe(method=Otsu())
    yield from recipes[early:]
    if region.is_cluttered:
        yield Recipe(method=WuManmatha(detector="cluster"))
    if signs.thorough:
        yield Recipe(method=Sauvola(w=3 * _height(region, signs.scale), k=0.15))
        yield Recipe(method=StrokeEdges())
        if clutter > _GRAINY:
            yield Recipe(method=Elgbbas())
        if signs.panels:
            yield Recipe(method=Kanagaraj())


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
