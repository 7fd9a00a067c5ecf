"""Strong show-through passes for print and misleads the survey, so a poor result gets a second look."""

import logging
from dataclasses import replace

from inkwise.analysis.text_regions import darkest_ink_region
from inkwise.render.recipe import Recipe
from inkwise.scoring.accuracy import legibility, sure_letters
from inkwise.search.context import Context
from inkwise.search.line_ranking import LineRanking, rank_on_lines
from inkwise.search.line_sample import LineSample
from inkwise.search.raw_scan import RAW_SCAN
from inkwise.search.tuning import Tuning

_log = logging.getLogger(__name__)


def looking_twice(context: Context, first: LineRanking, unless: float) -> LineRanking:
    """Ranks again on the darkest ink alone, unless the accuracy is that high and no line is mirrored."""
    tuning, (recipe, score, sampled) = context.tuning, first.winner
    if score >= context.budget.good_enough or first.region.invert:
        return first
    letters = max(sampled, tuning.check_letters)
    if letters > sampled:  # a line or two may have escaped the damage
        score = min(score, first.sample.accuracies([RAW_SCAN, recipe], letters)[1])
    is_mirrored = score < tuning.may_hold_mirror_writing and _reads_in_a_mirror(first.sample, recipe, tuning)
    if score >= unless and not is_mirrored:
        return first
    region = darkest_ink_region(context.canvas.scan.grey(), first.region.box)
    if region is None:
        return first
    second = rank_on_lines(context, region)
    new, old = second.sample.accuracies([second.winner.recipe, recipe], letters)
    wins = new >= max(old, score) + (0 if first.region.is_cluttered else tuning.worth_a_zone)
    if is_mirrored and not wins:  # it may lie between the true lines, and do their score no harm
        wins = _keeps_the_true_lines(first.sample, second.winner.recipe, recipe, letters, tuning)
    if not second.is_legible(tuning):
        return first
    if not wins:  # show-through beside the lines costs them nothing, so the whole page must decide
        runner_up = [second.winner._replace(letters=0)] if new >= old else []
        return replace(first, standings=[first.winner, *runner_up, *first.standings[1:]])
    _log.debug("all but the darkest ink of %s is show-through: %.3f against %.3f", region.box, new, old)
    # The first winner stays a finalist: it may be all that keeps some paler print.
    return replace(second, standings=[second.winner, first.winner._replace(letters=0), *second.standings[1:]])


def _reads_in_a_mirror(sample: LineSample, recipe: Recipe, tuning: Tuning) -> bool:
    """Judged by the least legible line that `recipe` has read."""
    lines = [(legibility([reading]), line) for line, reading in sample.line_readings(recipe)]
    doubtful = [
        (read, line)
        for read, line in lines
        if read < tuning.true_line and line.letters >= tuning.fewest_mirrored_letters
    ]
    if not doubtful:
        return False
    as_is, line = min(doubtful, key=lambda pair: (pair[0], -pair[1].letters))
    return legibility([sample.in_a_mirror(recipe, line)]) >= as_is + tuning.better_in_a_mirror


def _keeps_the_true_lines(
    sample: LineSample, harsher: Recipe, recipe: Recipe, letters: int, tuning: Tuning
) -> bool:
    sample.accuracies([harsher, recipe], letters)
    pairs = zip(sample.line_readings(harsher), sample.line_readings(recipe), strict=False)
    true_lines = [(new, old) for (_, new), (_, old) in pairs if legibility([old]) >= tuning.true_line]
    kept = sum(sure_letters(new.words) for new, _ in true_lines)
    return kept >= tuning.true_print_kept * sum(sure_letters(old.words) for _, old in true_lines)
