"""The recipes that enter the default search, fitted to the tones of the lines that they are for.

The network comes first. The settings of `ink-level` take over on textured grounds.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inkwise.analysis import tones
from inkwise.analysis.tones import Tones, typical
from inkwise.imaging.histogram import histogram, quantile
from inkwise.model.pixels import Grey
from inkwise.model.segmentation import PageLine
from inkwise.prepare.page import PreparedPage
from inkwise.reading.table import SCAN
from inkwise.render.methods.classical.dither import Dither
from inkwise.render.methods.classical.ink_level import InkLevel
from inkwise.render.methods.learned.method import Learned
from inkwise.render.recipe import Recipe

FOR_BLANK_PAPER = Recipe(method=InkLevel(floor=1), border=True)  # nothing is darker than this floor
FOR_PRINT = Recipe(method=Learned())
FOR_HANDWRITING = Recipe(method=Learned(outline="edges", t=0.36))

_GRAINY = 0.095  # clutter, as a share of the ink
_TINTED = 60
_MEASURED = 7  # thicknesses to each side
_ASCENT = 1.12  # of a line, in type heights


class Setting(NamedTuple):
    """Parameters for `ink-level`: lengths in type heights, and `floor` and `fleck` in shares of the ink."""

    t: float
    window: float
    smooth: float
    floor: float
    fleck: float
    share: float = 0  # of its neighbours' darkness that a shape must have
    sharpen: float = 0


PLAIN = Setting(t=0.42, window=0.45, smooth=0.025, floor=0.13, fleck=0.3)
SHARPENED = Setting(t=0.45, window=0.25, smooth=0.035, floor=0.25, fleck=0.45, sharpen=0.06)
# Only what is nearly as dark as the ink is kept.
ON_CLUTTER = (
    Setting(t=0.6, window=0.6, smooth=0.03, floor=0.55, fleck=0.75, share=0.7),
    Setting(t=0.65, window=0.45, smooth=0.06, floor=0.48, fleck=0.6, share=0.7),
    Setting(t=0.65, window=0.6, smooth=0, floor=0.68, fleck=0.85, share=0.75),
    Setting(t=0.6, window=0.45, smooth=0.085, floor=0.35, fleck=0.45, share=0.65),
)
ON_SHOW_THROUGH = tuple(Setting(0.6, 0.6, 0, floor, floor + 0.1, share=0.7) for floor in (0.78, 0.68, 0.86))


class Ground:
    """Lines of one polarity with their background, and the recipes that suit it."""

    def __init__(self, page: PreparedPage, lines: Sequence[PageLine], measured: Sequence[Tones] = ()) -> None:
        self._page, self.lines, self.tones = page, lines, measured or tones_of(page, lines)
        self.is_light = 2 * sum(line.is_light for line in lines) > len(lines)
        self.is_cluttered = typical(self.tones).is_cluttered
        self.is_tinted = any(one.tint > _TINTED for one in self.tones)

    def candidates(self) -> list[Recipe]:
        """Gives the recipes that may replace the network's usual threshold, the likeliest first.

        `ink-level` runs only on a texture. On plain paper it would turn stains and shadows into blots,
        which no reading of the lines shows.
        """
        settings = (*ON_CLUTTER, ON_SHOW_THROUGH[0]) if self.is_cluttered else ()
        return [*map(self.ink_level, settings), *self.reweighted(), self.network(0.36)]

    def reweighted(self) -> list[Recipe]:
        """Gives two lighter versions of the network's ink, which open the gaps in small type."""
        return [self.network(0.68), self.network(0.55).but(mix=0.6)]

    def network(self, t: float = 0.5) -> Recipe:
        return self._page.fitted(Recipe(method=Learned(t=t), invert=self.is_light))

    def ink_level(self, setting: Setting) -> Recipe:
        usual, ascent = typical(self.tones), float(np.median([line.ascent for line in self.lines]))
        height = min(1000, max(3, round(self._page.scale * ascent / _ASCENT)))
        # The paler lines set the levels, so that the dark ones can't get them erased.
        ink = float(np.percentile([line.ink for line in self.tones], 20))
        # On clean paper a pale dot is a decimal point, and on grainy paper a fleck.
        doubt = min(1, 0.4 + 0.6 * usual.clutter_share / _GRAINY)
        fleck = max(0.05, setting.fleck * doubt * ink, min(1.8 * usual.clutter, 0.55 * ink))
        method = InkLevel(
            h=height,
            t=setting.t,
            w=max(3, round(setting.window * height)),
            floor=round(max(0.03, setting.floor * ink, min(usual.clutter, 0.85 * setting.t * ink)), 2),
            core=round(max(fleck, (0.4 - 2 * setting.smooth) * ink), 2),
            fleck=round(fleck, 2),
            share=round(setting.share * doubt, 2),
            # Darker than any ground that these lines stand on.
            black=round(min(0.42 * usual.paper, 0.7 * min(line.shade for line in self.tones))),
        )
        smooth, sharpen = (min(50, round(sigma * height, 1)) for sigma in (setting.smooth, setting.sharpen))
        recipe = Recipe(invert=self.is_light, smooth=smooth, sharpen=sharpen, method=method, despeckle=height)
        return self._page.fitted(recipe)


def tones_of(page: PreparedPage, lines: Sequence[PageLine]) -> list[Tones]:
    """Measures the ink and the background in the middle of each line."""
    reaches = (min(line.length / 2, _MEASURED * line.thickness) for line in lines)
    parts = (
        line.part(line.length / 2 - reach, line.length / 2 + reach)
        for line, reach in zip(lines, reaches, strict=True)
    )
    return [
        Tones.of(page.table.strips([part], SCAN, tones.ROWS, tones.MARGIN, in_colour=True)[0])
        for part in parts
    ]


def for_picture(grey: Grey) -> Recipe:
    """Gives the recipe that dithers a picture. `grey` is the whole page, whose paper gets no dots."""
    return Recipe(method=Dither(white=max(128, quantile(histogram(grey), 0.95))))
