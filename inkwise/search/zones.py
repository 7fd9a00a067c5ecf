"""The parts of a page that get a recipe of their own: dark panels, and bands of lines that differ."""

import logging

from inkwise.analysis.text_regions import Region, distinct_bands, spread_sample
from inkwise.render.recipe import Recipe, Zone
from inkwise.search.context import Context
from inkwise.search.line_ranking import LineRanking, rank_on_lines
from inkwise.search.line_sample import LineSample
from inkwise.search.raw_scan import RAW_SCAN
from inkwise.search.show_through import looking_twice

_log = logging.getLogger(__name__)


def inverted_panels(context: Context) -> list[LineRanking]:
    """The dark panels that read better black on white."""
    panels = []
    for region in context.layout.panels:
        panel = rank_on_lines(context, region)
        recipe, _, letters = panel.winner
        inverted, as_is = panel.sample.accuracies([recipe, recipe.but(invert=False)], letters)
        _log.debug("the panel %s reads %.3f inverted and %.3f as it is", region.box, inverted, as_is)
        if inverted >= as_is and (panel.is_legible(context.tuning) or inverted >= context.tuning.partly_read):
            panels.append(panel)
    return panels


def band_zones(context: Context, body: Region, base: Recipe) -> tuple[Zone, ...]:
    """A zone for each part of the body that reads clearly better with a recipe of its own."""
    tuning, zones = context.tuning, []
    for band in distinct_bands(body) if tuning.bands else ():
        sample = LineSample(context, spread_sample(band))
        worth = tuning.worth_a_zone_on_clutter if band.is_cluttered else tuning.worth_a_zone
        if sample.accuracies([RAW_SCAN, base], tuning.check_letters)[1] + worth >= 1:
            continue
        ranking = looking_twice(context, rank_on_lines(context, band, sample), tuning.band_needs_second_look)
        own, shared = ranking.sample.accuracies([ranking.winner.recipe, base], 2 * tuning.check_letters)
        _log.debug("the band %s reads %.3f with its own recipe and %.3f without", band.box, own, shared)
        if own >= max(shared + worth, tuning.partly_read) and ranking.is_legible(tuning):
            zones.append(Zone.of("panel", ranking.winner.recipe, band.box))
    return tuple(zones)
