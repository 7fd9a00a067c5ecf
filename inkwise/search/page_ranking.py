"""The stage that reads finalists as whole pages, since a layout step can drop text that lines don't show."""

import logging
from collections.abc import Sequence

from inkwise.geometry.affine import Scale
from inkwise.model.reading import Reading
from inkwise.recipes.recipe import Plan
from inkwise.scoring.accuracy import WordScores, accuracies, legibility
from inkwise.search.context import Context
from inkwise.search.level_reading import read_level
from inkwise.search.raw_scan import RAW_SCAN, RawScan

_log = logging.getLogger(__name__)
Finalist = Plan | RawScan


class PageRanking:
    """Whole-page readings, each scored with all the others as its witnesses."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self.readings: dict[Finalist, Reading] = {}
        self.words: dict[Finalist, WordScores] = {}
        self.scores: dict[Finalist, float] = {}

    def read(self, finalists: Sequence[Finalist]) -> None:
        unread = [one for one in dict.fromkeys(finalists) if one not in self.readings]
        if not unread:
            return
        readings = self._context.session.each(lambda one: read_whole(self._context, one), unread)
        self.readings.update(zip(unread, readings, strict=True))
        words = self._context.score_words(list(self.readings.values()))
        self.words = dict(zip(self.readings, words, strict=True))
        self.scores = dict(zip(self.readings, accuracies(words), strict=True))

    @property
    def plans(self) -> list[Plan]:
        """In the order in which they were read."""
        return [one for one in self.readings if isinstance(one, Plan)]

    @property
    def leader(self) -> Plan:
        return max(self.plans, key=self.scores.__getitem__)

    @property
    def is_doubtful(self) -> bool:
        return self.scores[self.leader] < self._context.budget.good_enough

    def is_unread(self, plan: Plan) -> bool:
        tuning = self._context.tuning
        return self.scores[plan] < tuning.partly_read and all(
            legibility([reading]) < tuning.legible for reading in self.readings.values()
        )


def rank_on_pages(context: Context, plans: Sequence[Plan], letters: int) -> PageRanking:
    """Reads more of `plans` only while the page stays doubtful, and then while the scan is far ahead."""
    first, doubtful, behind = context.budget.finalists
    doubtful += letters < context.tuning.short_page
    pages = PageRanking(context)
    pages.read([RAW_SCAN, *plans[:first]])
    if pages.is_doubtful:
        pages.read(plans[:doubtful])
    # Two at a time keeps the cores busy, and the same whatever their number.
    for count in range(doubtful, behind, 2):
        if pages.scores[pages.leader] >= pages.scores[RAW_SCAN] - context.tuning.far_behind:
            break
        pages.read(plans[: min(count + 2, behind)])
    _log.debug(
        "of %d whole pages, %s leads with %.3f; the scan has %.3f",
        *(len(pages.plans), pages.leader, pages.scores[pages.leader], pages.scores[RAW_SCAN]),
    )
    return pages


def read_whole(context: Context, finalist: Finalist) -> Reading:
    canvas = context.canvas
    if isinstance(finalist, RawScan):
        return read_level(context, canvas.scan.pixels)
    return read_level(context, canvas.render(finalist)).mapped(
        Scale(canvas.frame, finalist.base.scale).box_back
    )
