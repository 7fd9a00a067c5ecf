"""A search sees its page upright and straight. This gets it there, and brings the findings back."""

import logging
from dataclasses import dataclass, replace

from inkwise.geometry.affine import Skew, Turn
from inkwise.geometry.skew import find_skew
from inkwise.layout.page_layout import PageLayout
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading
from inkwise.recipes.recipe import Plan
from inkwise.recipes.render import Canvas
from inkwise.search.decision import Decision

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class PageView:
    canvas: Canvas
    layout: PageLayout
    turn: int = 0  # clockwise, from the page as it came
    skew: float = 0

    @classmethod
    def of(cls, pixels: Array, turn: int = 0, skew: float = 0) -> "PageView":
        canvas = Canvas(pixels)
        return cls(canvas, PageLayout(canvas.scan), turn, skew)

    def turned(self, clockwise: int) -> "PageView":
        if not clockwise:
            return self
        return PageView.of(Turn(self.canvas.frame, clockwise).pixels(self.canvas.scan.pixels), clockwise)

    def straightened(self) -> "PageView":
        skew = find_skew(self.layout)
        _log.debug("the lines are %s degrees from level", skew)
        if not skew:
            return self
        return PageView.of(Skew(self.canvas.frame, skew).pixels(self.canvas.scan.pixels), self.turn, skew)

    def adopt(self, plan: Plan) -> Plan:
        """A plan for the page as it came, with its zones moved onto the upright page."""
        return plan.moved(self._back.box_back, self._back.frame) if self.turn else plan

    def delivered(self, decision: Decision, turn_upright: bool) -> Decision:
        """Unless asked, a page goes out the way up that it came."""
        base = decision.plan.base
        plan = decision.plan.with_base(skew=base.skew + self.skew)
        if not self.turn:
            return replace(decision, plan=plan)
        decision = decision.flagged(rotated=True)
        if turn_upright:
            return replace(decision, plan=plan.with_base(turn=(base.turn + self.turn) % 360))
        return replace(
            decision.mapped(self._back.box),
            plan=plan.moved(self._back.box, self.canvas.frame),
            reading=decision.reading and self.as_it_came(decision.reading),
        )

    def as_it_came(self, reading: Reading) -> Reading:
        return reading.mapped(self._back.box).model_copy(update={"turn": self.turn})

    @property
    def _back(self) -> Turn:
        return Turn(self.canvas.frame, -self.turn)
