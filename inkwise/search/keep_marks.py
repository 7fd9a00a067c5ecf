"""The stage that keeps what OCR gains nothing from: a stamp, a pencil note, a rule."""

import logging

from inkwise.layout.marks import lost_marks
from inkwise.layout.regions import Region
from inkwise.recipes.recipe import Plan, Zone
from inkwise.search.candidates import for_mark
from inkwise.search.context import Context

_log = logging.getLogger(__name__)


def keep_marks(context: Context, plan: Plan, region: Region) -> Plan:
    """A zone with a gentler recipe for each mark that the plan loses."""
    if region.invert:
        return plan
    scan, mode = context.canvas.scan, plan.base.grey
    grey = scan.grey("black" if mode == "black" else "luma")
    bitmap = context.canvas.render(plan.with_base(border=False))
    marks = lost_marks(grey, bitmap, region, scan.grey(mode) if mode == "max" else None)
    taken = [
        *context.layout.pictures,
        *(box for zone in plan.zones if zone.recipe.invert for box in zone.boxes),
    ]
    zones = [
        Zone.of("mark", context.fitted(for_mark(mark.contrast, region, plan.base.scale)), mark.box)
        for mark in marks
        if not any(mark.box.intersection(box).area for box in taken)
    ]
    _log.debug("%d marks needed a zone", len(zones))
    return plan.with_zones(*zones)
