"""The default search: propose, rank on lines, rank on pages, mend, audit."""

import logging
from dataclasses import replace

from inkwise.render.recipe import Plan
from inkwise.search.audit import Audited, Auditor
from inkwise.search.candidates import FOR_BLANK_PAPER
from inkwise.search.context import Context
from inkwise.search.decision import Decision
from inkwise.search.finals import Finals
from inkwise.search.judgement import judged_on_lines, judged_on_pages
from inkwise.search.patterns import with_patterns
from inkwise.search.shortlist import shortlist
from inkwise.search.text import with_text
from inkwise.search.trials import with_line_trials, with_page_trials

_log = logging.getLogger(__name__)


def search(context: Context) -> Decision:
    listed, pictures = shortlist(context), tuple(context.layout.pictures)
    lines, auditor = listed.ranking, Auditor(context, listed.by_look)
    decision = Decision(listed.by_look, pictures=pictures).flagged(has_picture=pictures)
    decision = with_line_trials(decision, lines) if lines else decision
    if lines is None or not listed.plans:
        return _unread(context, decision, auditor)
    if listed.settled or not context.budget.finalists:
        decision = _settled(context, decision, auditor, auditor.audited(listed.plans[0]))
        return judged_on_lines(context, decision, lines.region)

    finals = Finals(context, auditor)
    finals.rank(listed.plans)
    if finals.pages.is_unread(finals.pages.leader):  # a short sample can look like words by chance
        return _unread(context, decision, auditor)
    finals.mend(listed.mending_recipes(context, finals.pages.leader))
    decision = _settled(context, with_page_trials(decision, finals.pages), auditor, finals.leader)
    return with_text(context, judged_on_pages(context, decision, finals.pages.testimony), finals.pages)


def _settled(context: Context, decision: Decision, auditor: Auditor, audited: Audited) -> Decision:
    plan, lost, _ = with_patterns(context, auditor, audited)
    return replace(decision, plan=plan, lost=lost).flagged(ink_lost=lost)


def _unread(context: Context, decision: Decision, auditor: Auditor) -> Decision:
    if not decision.pictures and context.layout.is_blank:
        _log.debug("the page is blank")
        return Decision(Plan(base=FOR_BLANK_PAPER.but(scale=context.scale)), flags=("blank", "no_text"))
    _log.debug("OCR can't read the page, so it gets %s", decision.plan)
    decision = _settled(context, decision, auditor, auditor.audited(decision.plan))
    # Chance words say nothing about a page that OCR can't read, so it sorts with the worst.
    return replace(decision, score=0 if decision.trials else None).flagged(
        no_text=not decision.trials, unreadable=decision.trials or not decision.pictures
    )
