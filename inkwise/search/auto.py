"""The default search: propose, rank on lines, rank on pages, mend, audit."""

import logging
from dataclasses import replace

from inkwise.recipes.recipe import Plan
from inkwise.search.audit import Auditor
from inkwise.search.candidates import FOR_BLANK_PAPER
from inkwise.search.context import Context
from inkwise.search.decision import Decision
from inkwise.search.judgement import judged_on_lines, judged_on_pages
from inkwise.search.mending import mend
from inkwise.search.page_ranking import rank_on_pages
from inkwise.search.patterns import with_patterns
from inkwise.search.shortlist import shortlist
from inkwise.search.text import with_text
from inkwise.search.trials import with_line_trials, with_page_trials

_log = logging.getLogger(__name__)


def search(context: Context) -> Decision:
    listed, pictures = shortlist(context), tuple(context.layout.pictures)
    lines = listed.ranking
    decision = Decision(listed.by_look, pictures=pictures).flagged(has_picture=pictures)
    decision = with_line_trials(decision, lines) if lines else decision
    if lines is None or not listed.plans:
        return _unread(context, decision)
    if listed.settled or not context.budget.finalists:
        return judged_on_lines(context, _audited(context, decision, listed.plans[0]), lines.region)

    pages = rank_on_pages(context, listed.plans, lines.region.letters)
    plan = mend(context, pages)
    if pages.is_unread(plan):  # a short sample can look like words by chance
        return _unread(context, decision)
    decision = _audited(context, decision, plan)
    pages.read([decision.plan])
    return with_text(context, judged_on_pages(context, with_page_trials(decision, pages)), pages)


def _audited(context: Context, decision: Decision, plan: Plan) -> Decision:
    auditor = Auditor(context, plan)
    plan, lost, _ = with_patterns(context, auditor, auditor.audited(plan))
    return replace(decision, plan=plan, lost=lost).flagged(ink_lost=lost)


def _unread(context: Context, decision: Decision) -> Decision:
    if not decision.pictures and context.layout.is_blank:
        _log.debug("the page is blank")
        return Decision(Plan(base=FOR_BLANK_PAPER.but(scale=context.scale)), flags=("blank", "no_text"))
    _log.debug("OCR can't read the page, so it gets %s", decision.plan)
    decision = _audited(context, decision, decision.plan)
    # Chance words say nothing about a page that OCR can't read, so it sorts with the worst.
    return replace(decision, score=0 if decision.trials else None).flagged(
        no_text=not decision.trials, unreadable=decision.trials or not decision.pictures
    )
