"""Where a page's text comes from."""

import logging
from dataclasses import replace

from inkwise.model.flags import DELIVER_NO_TEXT
from inkwise.model.reading import Reading
from inkwise.model.report import TextSource
from inkwise.scoring.noise import without_noise
from inkwise.search.context import Context
from inkwise.search.decision import Decision
from inkwise.search.page_ranking import PageRanking, read_whole
from inkwise.search.raw_scan import RAW_SCAN
from inkwise.search.witness import whole_testimony

_log = logging.getLogger(__name__)


def with_text(context: Context, decision: Decision, pages: PageRanking | None = None) -> Decision:
    """`pages` are the whole pages read so far. With them the text is voted."""
    if not DELIVER_NO_TEXT.isdisjoint(decision.flags):
        return replace(decision, reading=Reading(), text_source="bitmap")
    compared = decision.comparison
    source: TextSource
    if pages:
        whole = whole_testimony(context) if context.options.needs_text else None
        source, reading = "voted", pages.voted if whole is None else pages.voted_with(whole)
    else:
        source = "scan" if compared and compared.original > compared.result else "bitmap"
        read = read_whole(context, RAW_SCAN if source == "scan" else decision.plan)
        reading = without_noise(read, context.score_words([read])[0])
        decision = decision.flagged(unreadable=read.lines and not reading.lines)
    _log.debug("the text's source: %s", source)
    return replace(decision, reading=reading, text_source=source)
