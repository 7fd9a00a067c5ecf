"""A search sees its page upright and straight. This gets it there, and brings the findings back."""

import math
from dataclasses import dataclass, replace
from statistics import median

from inkwise.geometry.transforms import deskewed, turned, turned_box
from inkwise.layout.page_layout import PageLayout
from inkwise.layout.rast import find_lines
from inkwise.model.box import Box
from inkwise.model.reading import Reading
from inkwise.ocr.session import OcrSession
from inkwise.recipes.recipe import Plan, Turn, Zone
from inkwise.search.orientation import upright_turn
from inkwise.search.outcome import Outcome

_LEAST_SKEW = 0.15  # degrees; less is not worth the blur of resampling


@dataclass(frozen=True)
class Posture:
    scene: PageLayout
    turn: Turn = 0
    skew: float = 0

    def upright(self, scale: float, desk: OcrSession) -> "Posture":
        turn = upright_turn(self.scene, scale, desk)
        return Posture(PageLayout.of(turned(self.scene.canvas.pixels, turn)), turn) if turn else self

    def straightened(self) -> "Posture":
        canvas, found = self.scene.canvas, self.scene.survey
        slopes = [line.slope for line in find_lines(found.letters, found.height, canvas.frame)]
        skew = round(math.degrees(math.atan(median(slopes or [0]))), 2)
        if abs(skew) < _LEAST_SKEW:
            return self
        return Posture(PageLayout.of(deskewed(canvas.pixels, skew)), self.turn, skew)

    def adopt(self, plan: Plan) -> Plan:
        """A plan for the page as it was, with its zones moved onto the upright page."""
        frame = self.scene.canvas.frame
        return _with_turned_zones(plan, self.turn, turned_box(frame, -self.turn, frame))

    def delivered(self, outcome: Outcome, turn_upright: bool) -> Outcome:
        """Unless asked, a page goes out the way up that it came."""
        base, frame = outcome.plan.base, self.scene.canvas.frame
        plan = outcome.plan.with_base(skew=base.skew + self.skew)
        if not self.turn:
            return replace(outcome, plan=plan)
        outcome = replace(outcome, flags=(*outcome.flags, "rotated"))
        if turn_upright:
            return replace(outcome, plan=plan.with_base(turn=(base.turn + self.turn) % 360))
        return replace(
            outcome.mapped(self._turned_back),
            plan=_with_turned_zones(plan, -self.turn, frame),
            reading=outcome.reading and self.as_scanned(outcome.reading),
        )

    def as_scanned(self, reading: Reading) -> Reading:
        return reading.mapped(self._turned_back).model_copy(update={"turn": self.turn})

    def _turned_back(self, box: Box) -> Box:
        return turned_box(box, -self.turn, self.scene.canvas.frame)


def _with_turned_zones(plan: Plan, clockwise: int, frame: Box) -> Plan:
    if not clockwise:
        return plan
    inside = ((zone.box.intersection(frame), zone.recipe) for zone in plan.zones)
    zones = (Zone(box=turned_box(box, clockwise, frame), recipe=recipe) for box, recipe in inside if box.area)
    return Plan(base=plan.base, zones=tuple(zones))
