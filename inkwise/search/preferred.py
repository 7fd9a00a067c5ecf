"""`prefer`: a recipe that stays, with nothing else tried, for as long as it reads well enough."""

import logging

from inkwise.analysis.text_regions import Region, spread_sample
from inkwise.render.syntax import parse_plan
from inkwise.search.context import Context
from inkwise.search.line_ranking import LineRanking, Standing
from inkwise.search.line_sample import LineSample
from inkwise.search.raw_scan import RAW_SCAN

_log = logging.getLogger(__name__)


def preferred_ranking(context: Context, body: Region) -> LineRanking | None:
    if not context.options.prefer:
        return None
    tuning, sample = context.tuning, LineSample(context, spread_sample(body))
    recipe = context.fitted(parse_plan(context.options.prefer).base).for_any_page().but(border=False)
    scan, score = sample.accuracies([RAW_SCAN, recipe], tuning.check_letters)
    _log.debug("the preferred recipe reads %.3f, and the scan %.3f", score, scan)
    if score < max(tuning.partly_read, scan - tuning.preferred_may_lag):
        return None
    return LineRanking(body, sample, [Standing(recipe, score, tuning.check_letters)])
