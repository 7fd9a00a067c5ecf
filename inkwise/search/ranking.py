"""Ranks recipes by what Tesseract reads with each on a few lines."""

import logging
from collections.abc import Sequence
from typing import NamedTuple

from inkwise.model.report import Trial
from inkwise.model.segmentation import PageLine
from inkwise.prepare.page import PreparedPage
from inkwise.reading.table import SCAN, LineTable, View, legibility
from inkwise.reading.text import PageText, as_text
from inkwise.render.recipe import Recipe
from inkwise.render.syntax import parse_plan
from inkwise.search import tuning
from inkwise.search.candidates import FOR_HANDWRITING, ON_CLUTTER, ON_SHOW_THROUGH, Ground

_log = logging.getLogger(__name__)


class Ranking(NamedTuple):
    scores: dict[Recipe, float]  # the winner first
    sample: Sequence[PageLine]

    @property
    def winner(self) -> Recipe:
        return next(iter(self.scores))

    @property
    def trials(self) -> tuple[Trial, ...]:
        return tuple(
            Trial(
                recipe=str(recipe),
                score=round(score, 4),
                w=getattr(recipe.method, "w", None) if hasattr(recipe.method, "k") else None,
                k=getattr(recipe.method, "k", None),
                lines=len(self.sample),
            )
            for recipe, score in self.scores.items()
        )


def accuracies(table: LineTable, lines: Sequence[PageLine], views: Sequence[View]) -> list[float]:
    """Scores each view of the lines against the best text that all the views give together."""
    text = PageText.read(table, lines, views)
    return [text.accuracy(as_text(table.read(lines, view))) for view in views]


def rank(page: PreparedPage, ground: Ground) -> Ranking:
    """Ranks recipes on the ground's lines. The network comes first, and others only if it reads poorly."""
    table, sample = page.table, ground.lines
    if settled := _preferred(page, sample) or _darkest_ink(page, ground):
        return settled
    by_look = page.fitted(FOR_HANDWRITING.but(invert=ground.is_light))
    is_legible = legibility(table.read(sample)) >= tuning.PRINT
    is_print = is_legible or ground.is_cluttered  # a texture may hide print from the reader
    first = ground.network() if is_print else by_look
    scan, score = accuracies(table, sample, [SCAN, first])
    _log.debug("%s reads %.3f on %d lines, and the scan %.3f", first, score, len(sample), scan)
    if is_print and score < _enough(page, ground, scan):
        # Where the first makes few errors, to halve them is a clear gain.
        ranking = compared(
            table, sample, [first, *ground.candidates()], min(tuning.HEAD_START, (1 - score) / 2)
        )
        if is_legible or ranking.scores[ranking.winner] >= tuning.PRINT:
            return ranking
        return Ranking({by_look: accuracies(table, sample, [SCAN, by_look])[1]} | ranking.scores, sample)
    if is_print and score < scan - tuning.BEHIND_THE_SCAN:
        return compared(table, sample, [first, *ground.reweighted()], tuning.BEHIND_THE_SCAN)
    return Ranking({first: score}, sample)


def _enough(page: PreparedPage, ground: Ground, scan: float) -> float:
    """The accuracy at which no other candidate is tried. `scan` is that of the scan itself."""
    like_the_scan = 1 - tuning.MORE_ERRORS * (1 - scan) - tuning.CHANCE_ERRORS
    least = tuning.BUDGETS[page.options.effort].tries_others_below
    return min(tuning.GOOD, max(least, like_the_scan, tuning.ON_A_TEXTURE * ground.is_cluttered))


def _darkest_ink(page: PreparedPage, ground: Ground) -> Ranking | None:
    """Ranks the recipes that keep only the darkest ink, on a texture or over show-through. They win if they
    read about as well as the network, whose score doesn't count what it keeps beside the lines."""
    if not (page.shows_through or ground.is_cluttered):
        return None
    settings = ON_SHOW_THROUGH if page.shows_through else (*ON_SHOW_THROUGH, *ON_CLUTTER)
    ranking = compared(page.table, ground.lines, list(map(ground.ink_level, settings)), 0)
    _, network = accuracies(page.table, ground.lines, [SCAN, ground.network()])
    least = max(network - tuning.HEAD_START / 2, tuning.ON_A_TEXTURE)
    least = network - tuning.HEAD_START if page.shows_through else least
    return ranking if ranking.scores[ranking.winner] >= least else None


def compared(
    table: LineTable, sample: Sequence[PageLine], recipes: Sequence[Recipe], head_start: float
) -> Ranking:
    scores = dict(zip(recipes, accuracies(table, sample, [SCAN, *recipes])[1:], strict=True))
    order = sorted(scores, key=lambda recipe: -scores[recipe] - head_start * (recipe == recipes[0]))
    _log.debug("of %d candidates, %s wins with %.3f", len(order), order[0], scores[order[0]])
    return Ranking({recipe: scores[recipe] for recipe in order}, sample)


def _preferred(page: PreparedPage, sample: Sequence[PageLine]) -> Ranking | None:
    """Ranks the recipe of `prefer` alone. None if there is none, or if it reads much worse than the scan."""
    if not (recipe := preferred_recipe(page)):
        return None
    scan, score = accuracies(page.table, sample, [SCAN, recipe])
    _log.debug("the preferred recipe reads %.3f, and the scan %.3f", score, scan)
    # On a page with few words, one misread word is no sign.
    lag = tuning.PREFERRED_MAY_LAG + 1 / (1 + len(as_text(page.table.read(sample)).split()))
    return Ranking({recipe: score}, sample) if score >= max(tuning.PRINT, scan - lag) else None


def preferred_recipe(page: PreparedPage) -> Recipe | None:
    prefer = page.options.prefer
    return page.fitted(parse_plan(prefer).base).for_any_page().but(border=False) if prefer else None
