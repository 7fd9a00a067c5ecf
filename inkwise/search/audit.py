"""The stage that holds a plan to the scan: it restores what is missing, and lists what it can't."""

import logging
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inkwise.analysis.titles import under_titles
from inkwise.model.box import Box
from inkwise.model.pixels import Bitmap, Mask
from inkwise.render.recipe import Plan
from inkwise.scoring.accuracy import legibility
from inkwise.scoring.audit.findings import Finding
from inkwise.scoring.audit.ink_audit import InkAudit
from inkwise.search.context import Context
from inkwise.search.repairs import Repairs

_log = logging.getLogger(__name__)


class Audited(NamedTuple):
    plan: Plan  # with its repairs
    lost: tuple[Box, ...]  # what is doubtful, or could not be restored
    patterns: tuple[Finding, ...]  # backgrounds that it lacks; reading must decide about them


class Auditor:
    def __init__(self, context: Context, plan: Plan) -> None:
        """For any plan that has the panels and the pictures of this one."""
        self._context, layout, scan = context, context.layout, context.canvas.scan
        height = layout.type_height
        panels = [
            box for zone in plan.zones if zone.recipe.invert and not zone.recipe.add for box in zone.boxes
        ]
        inverted = [scan.frame] if plan.base.invert else panels
        where = layout.content_mask()
        if layout.titles:
            where[under_titles(scan.grey(), layout.titles) > 0] = 0
        for box in layout.pictures:
            where[box.grown(2, 2).intersection(scan.frame).slices] = 0
        lines = [line.box for line in layout.survey.lines if line.letters >= context.tuning.letters_of_a_line]
        drops = context.options.drop_colour
        self._audit = InkAudit(scan.grey("black") if drops else scan.pixels, height, where, lines, inverted)
        self._repairs = Repairs(scan.frame, height, plan.base.scale, "black" if drops else "min", inverted)

    def audited(self, plan: Plan, seen: Sequence[Box] = ()) -> Audited:
        """`seen` are words that a second engine read on the scan."""
        most, ink = self._context.tuning.most_repairs, self._ink(plan)
        cut = self._audit.cut(ink)
        if areas := self._audit.areas(ink)[:most]:
            plan = plan.with_zones(*self._repairs.zones(areas, cut))
            ink = self._ink(plan)
        found = self._strokes(ink, cut, seen)
        strokes = [one for one in found if one.kind == "stroke"]
        plan = plan.with_zones(*self._repairs.zones(strokes[:most], cut))
        unrestored = self._audit.still_lost(strokes, ink, self._ink(plan)) if strokes else []
        lost = tuple(one.box for one in found if one.kind == "doubt" or one in unrestored)
        _log.debug(
            "the audit repairs the areas %s, restores %d strokes and leaves %s", areas, len(strokes), lost
        )
        return Audited(plan, lost, tuple(one for one in found if one.kind == "pattern"))

    def lacking(self, plan: Plan, former: Bitmap, listed: Sequence[Box]) -> tuple[Box, ...]:
        """Of an operator's plan, left as it is: what it lacks that the `former` result had, or `listed`."""
        ink, former_ink = self._ink(plan), self._audit.ink(former)
        areas = [one for one in self._audit.areas(ink) if one.kind != "invented"]
        found = areas + self._strokes(ink, self._audit.cut(ink), ())
        as_before = self._audit.still_lost(found, ink, former_ink, smallest=0)
        return tuple(
            one.box
            for one in found
            if one not in as_before
            or any(2 * one.box.intersection(box).area > one.box.area for box in listed)
        )

    def with_restored(self, plan: Plan, findings: Sequence[Finding]) -> Plan:
        return plan.with_zones(*self._repairs.zones(findings, self._audit.cut(self._ink(plan))))

    def finding_in(self, plan: Plan, box: Box) -> Finding:
        """What an operator means by pointing at a box."""
        return self._audit.finding_in(self._ink(plan), box)

    def _strokes(self, ink: Mask, cut: float, seen: Sequence[Box]) -> list[Finding]:
        """The largest first. Reading settles which crowds of pale shapes are writing."""
        found = sorted(self._audit.strokes(ink, seen), key=lambda one: -one.box.area)
        crowds = [one for one in found if one.kind == "writing"][: self._context.tuning.most_crowds_read]
        written = [one._replace(kind="stroke") for one in crowds if self._reads(one, ink, cut)]
        return written + [one for one in found if one.kind != "writing"]

    def _reads(self, crowd: Finding, ink: Mask, cut: float) -> bool:
        context, [zone] = self._context, self._repairs.zones([crowd], cut)
        [traced] = context.canvas.parts(zone.recipe.but(scale=self._repairs.scale), zone.boxes)
        alone = traced | self._audit.cover(ink, zone.boxes[0], traced.shape)
        return (
            legibility([context.session.page(np.pad(alone, 20, constant_values=255))])
            >= context.tuning.true_line
        )

    def _ink(self, plan: Plan) -> Mask:
        return self._audit.ink(self._context.canvas.render(plan))
