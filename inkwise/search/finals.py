"""The stages on whole pages: rank the finalists, and mend the leader. Each plan is audited first."""

import logging
from collections.abc import Sequence

import numpy as np

from inkwise.render.recipe import Plan, Recipe
from inkwise.render.steps.rules import thin_rules
from inkwise.scoring.accuracy import letter_count, word_count
from inkwise.search.audit import Audited, Auditor
from inkwise.search.context import Context
from inkwise.search.mending import mend_zones
from inkwise.search.page_ranking import PageRanking, read_whole
from inkwise.search.raw_scan import RAW_SCAN
from inkwise.search.witness import testimony

_log = logging.getLogger(__name__)


class Finals:
    def __init__(self, context: Context, auditor: Auditor) -> None:
        self._context, self._auditor = context, auditor
        self.pages = PageRanking(context, testimony(context, read_whole(context, RAW_SCAN)))
        self.pages.read([RAW_SCAN])
        sure = context.tuning.seen_word
        self._seen = [
            word.box for word in self.pages.voted.words if word.confidence >= sure and letter_count(word) > 2
        ]
        self._audited: dict[Plan, Audited] = {}
        self._before_the_audit: dict[Plan, Plan] = {}

    @property
    def leader(self) -> Audited:
        return self._audited[self._before_the_audit[self.pages.leader]]

    def rank(self, plans: Sequence[Plan]) -> None:
        """Reads more of `plans` only while the page stays doubtful, and then while the scan is far ahead."""
        pages, tuning = self.pages, self._context.tuning
        first, doubtful, behind = self._context.budget.finalists
        self._read(plans[:first])
        if word_count(pages.readings[pages.leader]) < (1 - tuning.dropped_words) * word_count(pages.voted):
            self._read(self._with_thin_rules(self._before_the_audit[pages.leader]))
        if pages.scores[pages.leader] < tuning.doubtful_page:
            self._read(plans[:doubtful])
        for count in range(first + 1, behind + 1):
            if pages.scores[pages.leader] >= pages.scores[RAW_SCAN] - tuning.far_behind:
                break
            self._read(plans[:count])
        _log.debug(
            "of %d whole pages, %s leads with %.3f; the scan has %.3f",
            *(len(pages.plans), pages.leader, pages.scores[pages.leader], pages.scores[RAW_SCAN]),
        )

    def mend(self, recipes: Sequence[Recipe]) -> None:
        """The mended page is read whole, and leads only if it reads better."""
        leader = self.pages.leader
        near_the_scan = self.pages.scores[RAW_SCAN] - self._context.tuning.worse_than_original
        if self.pages.scores[leader] >= max(self._context.budget.good_enough, near_the_scan):
            return
        if zones := mend_zones(self._context, self.pages, recipes):
            self._read([self._before_the_audit[leader].with_zones(*zones)])
            scores = self.pages.scores
            _log.debug("mended, the page has %.3f against %.3f", scores[self.pages.plans[-1]], scores[leader])

    def _with_thin_rules(self, plan: Plan) -> list[Plan]:
        """None unless the page is ruled like a table or a form."""
        context = self._context
        height, bitmap = (
            min(1000, round(context.layout.type_height * context.scale)),
            context.canvas.render(plan),
        )
        flanks = np.count_nonzero(thin_rules(bitmap, height) != bitmap)
        return [plan.with_base(thin=height)] if flanks > context.tuning.ruled * height else []

    def _read(self, plans: Sequence[Plan]) -> None:
        for plan in plans:
            if plan not in self._audited:
                self._audited[plan] = self._auditor.audited(plan, self._seen)
                self._before_the_audit[self._audited[plan].plan] = plan
        self.pages.read([self._audited[plan].plan for plan in plans])
