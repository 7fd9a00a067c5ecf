"""An operator's plan, judged as the search's own choice was."""

from collections.abc import Sequence
from dataclasses import replace

from inkwise.model.box import Box
from inkwise.model.pixels import Bitmap
from inkwise.render.recipe import Plan
from inkwise.search import paper
from inkwise.search.audit import Auditor
from inkwise.search.context import Context
from inkwise.search.decision import Decision
from inkwise.search.judgement import judged_on_lines, judged_on_pages
from inkwise.search.page_ranking import PageRanking, read_whole
from inkwise.search.raw_scan import RAW_SCAN
from inkwise.search.text import with_text
from inkwise.search.witness import testimony


def judge(context: Context, plan: Plan, on_lines: bool, former: Bitmap, listed: Sequence[Box]) -> Decision:
    """`former` is the result that it replaces, and `listed` what that may have lacked."""
    lost = Auditor(context, plan).lacking(plan, former, listed)
    decision, body = Decision(plan, lost=lost).flagged(ink_lost=lost), context.layout.body
    if context.options.search != "auto":
        return with_text(context, paper.judged(context, decision))
    pages = PageRanking(context, None if on_lines else testimony(context, read_whole(context, RAW_SCAN)))
    pages.read([RAW_SCAN, plan])
    if pages.is_unread(plan):
        return with_text(
            context, replace(decision, score=0, score_kind="expected_word_accuracy").flagged(unreadable=True)
        )
    if on_lines and body:
        return with_text(context, judged_on_lines(context, decision, body))
    return with_text(context, judged_on_pages(context, decision, pages.testimony), pages)
