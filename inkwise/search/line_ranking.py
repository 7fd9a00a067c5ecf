"""The stage that ranks a region's candidates on a few of its lines."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from inkwise.analysis.text_regions import Region, spread_sample
from inkwise.render.recipe import Recipe
from inkwise.scoring.accuracy import legibility
from inkwise.search.candidates import Signs
from inkwise.search.context import Context
from inkwise.search.line_sample import LineSample
from inkwise.search.raw_scan import RAW_SCAN
from inkwise.search.tuning import Tuning

_log = logging.getLogger(__name__)


class Standing(NamedTuple):
    recipe: Recipe
    score: float
    letters: int  # that the score rests on; 0 if the recipe never ran


@dataclass(frozen=True)
class LineRanking:
    region: Region
    sample: LineSample
    standings: list[Standing]

    @property
    def winner(self) -> Standing:
        return self.standings[0]

    def is_legible(self, tuning: Tuning) -> bool:
        return legibility([self.sample.reading(self.winner.recipe)]) >= tuning.legible or (
            self.region.letters >= tuning.plainly_print and self.winner.score >= tuning.partly_read
        )


def propose(context: Context, region: Region) -> list[Recipe]:
    """The likeliest first."""
    signs = Signs(context.scale, _has_colour_under(context, region))
    recipes = context.setup.propose(region, signs)
    _log.debug("proposed %d candidates for %s, given %s", len(recipes), region.box, signs)
    return [context.fitted(recipe) for recipe in recipes]


def rank_on_lines(context: Context, region: Region, sample: LineSample | None = None) -> LineRanking:
    recipes = propose(context, region)
    sample = sample or LineSample(context, spread_sample(region))
    standings = _race(context, region, sample, recipes)
    _log.debug("on the lines of %s, %s leads with %.3f", region.box, *standings[0][:2])
    return LineRanking(region, sample, standings)


def sample_letters(context: Context, region: Region) -> int:
    fewest, most = context.tuning.sampled_letters
    return round(context.budget.sample * min(max(region.letters, fewest), most))


def _has_colour_under(context: Context, region: Region) -> bool:
    return not context.options.drop_colour and context.layout.has_colour_under(region)


def _race(context: Context, region: Region, sample: LineSample, recipes: Sequence[Recipe]) -> list[Standing]:
    """The winner first. If the first recipe is good enough, the others follow it unread."""
    tuning, budget, letters = context.tuning, context.budget, sample_letters(context, region)
    scan, first = sample.accuracies([RAW_SCAN, recipes[0]], letters)
    # On plain paper, a few lines can't tell a better cut than the network's from a lucky one.
    has_ground = region.is_cluttered or region.darkest_ink_only or _has_colour_under(context, region)
    near_the_scan = 1 - tuning.more_errors * (1 - scan) - tuning.firsts_lead
    enough = max(budget.races_below, near_the_scan, has_ground * tuning.races_on_a_ground)
    if first >= enough or not tuning.races:
        return [Standing(recipes[0], first, letters), *(Standing(other, 0, 0) for other in recipes[1:])]
    scores = sample.accuracies(recipes, letters)
    handicaps = [
        tuning.head_start * index + tuning.firsts_lead * (index > 0) for index in range(len(recipes))
    ]
    order = sorted(range(len(recipes)), key=lambda index: handicaps[index] - scores[index])
    return [Standing(recipes[index], scores[index], letters) for index in order]
