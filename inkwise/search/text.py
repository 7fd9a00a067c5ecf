"""Where a page's text comes from."""

import logging
from dataclasses import replace

from inkwise.model.flags import DELIVER_NO_TEXT
from inkwise.model.reading import Reading
from inkwise.model.report import TextSource
from inkwise.scoring.noise import without_noise
from inkwise.scoring.voting import vote
from inkwise.search.context import Context
from inkwise.search.decision import Decision
from inkwise.search.page_ranking import PageRanking, read_whole
from inkwise.search.raw_scan import RAW_SCAN

_log = logging.getLogger(__name__)


def with_text(context: Context, decision: Decision, pages: PageRanking | None = None) -> Decision:
    """`pages` are the whole pages read so far. The session remembers them, so none is read twice."""
    if not DELIVER_NO_TEXT.isdisjoint(decision.flags):
        return replace(decision, reading=Reading(), text_source="bitmap")
    compared = decision.comparison
    source: TextSource
    if pages and context.budget.votes:
        ranked = sorted(pages.scores, key=lambda one: -pages.scores[one])
        source, reading = (
            "voted",
            vote([pages.readings[one] for one in ranked], [pages.words[one] for one in ranked]),
        )
    elif compared and compared.original > compared.result and not context.options.drop_colour:
        source, reading = "scan", read_whole(context, RAW_SCAN)
    else:
        source, reading = "bitmap", read_whole(context, decision.plan)
    _log.debug("the text's source: %s", source)
    return replace(
        decision, reading=without_noise(reading, context.score_words([reading])[0]), text_source=source
    )
