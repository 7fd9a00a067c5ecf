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
    has_columns: bool = False  # then its lines are columns, and the page is upright a further quarter turn on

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
        level = PageView.of(Skew(self.canvas.frame, skew).pixels(self.canvas.scan.pixels), self.turn, skew)
        return replace(level, has_columns=self.has_columns)

    def adopt(self, plan: Plan) -> Plan:
        """A plan for the page as it came, with its zones moved onto the upright page."""
        return plan.moved(self._back.box_back, self._back.frame) if self.turn else plan

    def delivered(self, decision: Decision, turn_upright: bool) -> Decision:
        """Unless asked, a page goes out the way up that it came."""
        base = decision.plan.base
        plan = decision.plan.with_base(skew=base.skew + self.skew)
        kept = self.upright_turn if turn_upright else 0
        plan = plan.with_base(turn=(base.turn + kept) % 360)
        decision = decision.flagged(rotated=self.upright_turn)
        if kept == self.turn and kept == self.upright_turn:
            return replace(decision, plan=plan)
        back = Turn(self.canvas.frame, kept - self.turn)
        reading = decision.reading and decision.reading.mapped(back.box)
        return replace(
            decision.mapped(back.box),
            plan=plan.moved(back.box, self.canvas.frame),
            reading=reading and reading.model_copy(update={"turn": self.upright_turn - kept}),
        )

    def as_it_came(self, reading: Reading) -> Reading:
        return reading.mapped(self._back.box).model_copy(update={"turn": self.upright_turn})

    @property
    def upright_turn(self) -> int:
        """Clockwise, from the page as it came."""
        return (self.turn + 90 * self.has_columns) % 360

    @property
    def _back(self) -> Turn:
        return Turn(self.canvas.frame, -self.turn)
