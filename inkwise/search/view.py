"""A search sees its page upright and straight. This gets it there, and brings the findings back."""

from dataclasses import dataclass, field, replace

import cv2
import numpy as np

from inkwise.analysis.page_layout import PageLayout
from inkwise.analysis.sheet import Sheet
from inkwise.geometry.affine import Turn
from inkwise.geometry.alignment import Alignment
from inkwise.geometry.transform import Transform
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading
from inkwise.model.report import Sought
from inkwise.render.canvas import Canvas
from inkwise.render.recipe import Plan
from inkwise.search.decision import Decision


@dataclass(frozen=True)
class PageView:
    canvas: Canvas
    layout: PageLayout
    turn: int = 0  # clockwise, from the page as it came
    shape: Alignment = field(default_factory=Alignment)  # from the scan to the page as it came
    has_columns: bool = False  # then its lines are columns, and the page is upright a further quarter turn on
    not_found: tuple[Sought, ...] = ()
    cut_out: Sheet | None = None  # what its crop holds of the sheet, in the scan's pixels

    @classmethod
    def of(cls, pixels: Array, turn: int = 0) -> "PageView":
        canvas = Canvas(pixels)
        return cls(canvas, PageLayout(canvas.scan), turn)

    @classmethod
    def cut_from(cls, scan: Array, shape: Alignment) -> "PageView":
        canvas = Canvas(scan, shape)
        return cls(canvas, PageLayout(canvas.scan), shape=shape)

    def turned(self, clockwise: int) -> "PageView":
        if not clockwise:
            return self
        return PageView.of(Turn(self.canvas.frame, clockwise).pixels(self.canvas.scan.pixels), clockwise)

    def reshaped(self, scan: Array, shape: Alignment) -> "PageView":
        """Made anew from the scan, so that no pixel is resampled twice."""
        whole = replace(shape, turn=(shape.turn + self.turn) % 360)
        canvas, sheet = Canvas(scan, whole), None
        if self.cut_out and (shape.dewarp or shape.skew):  # these pull in what the crop had left out
            sheet = _moved(self.cut_out, whole.transform(Box.of(scan)))
        return replace(self, canvas=canvas, layout=PageLayout(canvas.scan, sheet), shape=shape)

    def missing(self, sought: Sought) -> "PageView":
        return replace(self, not_found=(*self.not_found, sought))

    @property
    def unturned(self) -> Turn:
        """To the page as it lies in the scan."""
        return Turn(self.canvas.frame, -self.turn - self.shape.turn)

    def adopt(self, plan: Plan) -> Plan:
        """A plan for the page as it came, with its zones moved onto the upright page."""
        return plan.moved(self._back.box_back, self._back.frame) if self.turn else plan

    def delivered(self, decision: Decision, turn_upright: bool) -> Decision:
        """Unless asked, a page goes out the way up that it came."""
        kept = self.upright_turn if turn_upright else 0
        plan = decision.plan.with_base(**vars(replace(self.shape, turn=(self.shape.turn + kept) % 360)))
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


def _moved(sheet: Sheet, move: Transform) -> Sheet:
    """Its sides may bend."""
    sides = np.linspace(sheet.outline, np.roll(sheet.outline, -1, axis=0), 16, endpoint=False, axis=1)
    outline = cv2.approxPolyDP(move.points(sides.reshape(-1, 2)).astype(np.float32), 1.5, closed=True)[:, 0]
    return Sheet(outline.astype(float), tuple(map(move.box, sheet.slips)), ())
