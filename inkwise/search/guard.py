"""Reads the finalists as whole pages, since Tesseract's layout step can drop text that lines don't show."""

from collections.abc import Sequence

from inkwise.model.reading import Reading
from inkwise.ocr.session import OcrSession
from inkwise.recipes.recipe import Plan
from inkwise.recipes.render import Canvas
from inkwise.scoring.accuracy import WordScores, tally, words_present
from inkwise.scoring.alignment import line_up
from inkwise.scoring.voting import vote
from inkwise.search.efforts import Budget
from inkwise.search.mending import mended

_BEHIND = 0.035  # of the scan's accuracy: more than mending makes up, and a sign of a lost block


class Guard:
    """Whole-page readings with boxes in the scan's pixels. The key None is the scan itself."""

    def __init__(self, canvas: Canvas, desk: OcrSession) -> None:
        self._canvas, self._desk = canvas, desk
        self.readings: dict[Plan | None, Reading] = {}
        self.scores: dict[Plan | None, float] = {}
        self._tallies: dict[Plan | None, WordScores] = {}

    def choose(self, plans: Sequence[Plan], budget: Budget, letters: int) -> Plan:
        """Reads more of `plans` only while the page stays doubtful, and then while the scan is far ahead.

        Last comes the leader with its weak lines mended.
        """
        first, doubtful, behind = budget.finalists_for(letters)
        self.read([None, *plans[:first]])
        if self.scores[self._leader()] < budget.good_enough:
            self.read(plans[:doubtful])
        # Two at a time keeps the cores busy, and the same whatever their number.
        for count in range(doubtful, behind, 2):
            if self.scores[self._leader()] >= self.scores[None] - _BEHIND:
                break
            self.read(plans[: min(count + 2, behind)])
        if self.scores[self._leader()] < budget.good_enough:
            self.read([self._mended(self._leader())])
        return self._leader()

    def read(self, plans: Sequence[Plan | None]) -> None:
        unread = [plan for plan in dict.fromkeys(plans) if plan not in self.readings]
        if not unread:
            return
        readings = self._desk.each(lambda plan: self._desk.plan(self._canvas, plan), unread)
        self.readings.update(zip(unread, readings, strict=True))
        tallies = tally(list(self.readings.values()), self._desk.lexicon)
        present = words_present(tallies)
        self._tallies = dict(zip(self.readings, tallies, strict=True))
        self.scores = {plan: counted.accuracy(present) for plan, counted in self._tallies.items()}

    def voted(self) -> Reading:
        ranked = sorted(self.scores, key=lambda plan: -self.scores[plan])
        return vote([self.readings[plan] for plan in ranked], [self._tallies[plan] for plan in ranked])

    def _mended(self, leader: Plan) -> Plan:
        others = [plan for plan in self.readings if plan and plan != leader]
        plans = [leader, *(plan for plan in others if set(plan.zones) <= set(leader.zones))]
        slots = line_up([self.readings[plan] for plan in plans], [self._tallies[plan] for plan in plans])
        return mended(self._canvas, plans, slots)

    def _leader(self) -> Plan:
        return max((plan for plan in self.scores if plan), key=self.scores.__getitem__)
