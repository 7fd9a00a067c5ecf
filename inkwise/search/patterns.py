"""A grid or a mesh behind the text stays in the image, unless it stops Tesseract from reading the page."""

import logging

from inkwise.search.audit import Audited, Auditor
from inkwise.search.context import Context
from inkwise.search.page_ranking import PageRanking

_log = logging.getLogger(__name__)


def with_patterns(context: Context, auditor: Auditor, audited: Audited) -> Audited:
    if not audited.patterns:
        return audited
    whole, pages = auditor.with_restored(audited.plan, audited.patterns), PageRanking(context)
    pages.read([audited.plan, whole])
    cost = pages.scores[audited.plan] - pages.scores[whole]
    _log.debug("the background pattern costs %.3f", cost)
    if cost <= context.tuning.pattern_may_cost:
        return Audited(whole, audited.lost, ())
    return Audited(audited.plan, (*(one.box for one in audited.patterns), *audited.lost), ())
