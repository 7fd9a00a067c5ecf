"""The plans that an operator can make of the search's: another recipe, turn or crop, or more ink."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inkwise.analysis.regions import find_regions
from inkwise.geometry.affine import Scale, Turn
from inkwise.geometry.alignment import Alignment
from inkwise.geometry.perspective import Crop, is_clockwise_and_convex
from inkwise.geometry.recrop import recropped
from inkwise.geometry.warp import Between
from inkwise.imaging import polygons
from inkwise.model.box import Box
from inkwise.model.errors import OptionError
from inkwise.model.page import Page
from inkwise.model.report import Report
from inkwise.options import Options
from inkwise.overrides.older_plans import role_of, trial_zones_fit
from inkwise.prepare.page import prepare
from inkwise.proof.differences import restored
from inkwise.render.canvas import align
from inkwise.render.recipe import PAGE_STEPS, Plan, Zone
from inkwise.render.syntax import parse_plan


def adjusted_plan(
    report: Report, recipe: str | None = None, weight: int = 0, trial: int | None = None
) -> str:
    """The searched plan with another recipe, made lighter (to -5) or darker (to 5).

    The page keeps its size, its turn, and the zones of its panels, pictures and marks. `trial` is the place
    of one in the report's trials, whose own recipe and zones are then taken.
    """
    if trial is not None and not 0 <= trial < len(report.trials):
        raise OptionError(f"trial: the report has {len(report.trials)} trials, which are counted from 0")
    searched = _origin(report, trial)
    recipe = recipe or (None if trial is None else report.trials[trial].recipe)
    chosen = parse_plan(recipe).base if recipe else searched.base
    base = chosen.but(**{step: getattr(searched.base, step) for step in PAGE_STEPS})
    base = base.but(border=chosen.border or searched.base.border)
    searched = searched.with_zones(
        *_restored(report, _origin(report, report.edits.trial if report.edits else None))
    )
    roles = [role_of(zone, searched, report) for zone in searched.zones]
    # Lines that were mended with another trial's recipe belong to the search's own choice.
    is_same = trial is not None or base.but(weight=0) == searched.base
    kept = [
        Zone.of(zone.role, zone.recipe.but(weight=weight), *zone.boxes)
        if weight and role not in ("picture", "kept", "erased")
        else zone
        for zone, role in zip(searched.zones, roles, strict=True)
        if is_same or role != "mend"
    ]
    plan = Plan(base=base.but(weight=weight) if weight else base, zones=tuple(kept))
    return str(parse_plan(str(plan)))  # checks the weight


def _origin(report: Report, trial: int | None) -> Plan:
    """The searched plan, with the zones that a trial was read with."""
    searched = parse_plan(report.override.searched_recipe if report.override else report.recipe)
    if trial is None:
        return searched
    # Sample lines are read without zones.
    if report.trials[trial].stage == "page" and trial_zones_fit(report):
        return Plan(base=searched.base, zones=parse_plan(report.trials[trial].recipe).zones)
    return Plan(base=searched.base, zones=tuple(zone for zone in searched.zones if zone.role != "mend"))


def _restored(report: Report, searched: Plan) -> list[Zone]:
    """The zones that the operator added, as they lie on the searched page."""
    current = parse_plan(report.recipe)
    if scan := _recut_scan(report, searched):
        there = _carried(searched, current.base.shape, scan).zones
        own = Plan(
            base=current.base, zones=tuple(zone for zone in current.zones if not _is_among(zone, there))
        )
        zones = _carried(own, searched.base.shape, scan).zones
    else:
        frame = Box(0, 0, report.width, report.height).scaled(1 / report.scale)
        turned_back = current.moved(Turn(frame, searched.base.turn - current.base.turn).box, frame)
        zones = tuple(zone for zone in turned_back.zones if not _is_among(zone, searched.zones))
    return [Zone.of("mark", zone.recipe.but(weight=0), *zone.boxes) for zone in zones if zone.role == "mark"]


def _is_among(zone: Zone, others: Sequence[Zone]) -> bool:
    """Whether one of the others has the zone's first box, within two pixels of rounding."""
    return any(np.allclose(box, zone.boxes[0], atol=2) for other in others for box in other.boxes)


def _recut_scan(report: Report, plan: Plan) -> Box | None:
    """The scan's frame, if the plan differs from the report's by more than a turn."""
    old, new = (replace(one.base.shape, turn=0) for one in (parse_plan(report.recipe), plan))
    return Box(0, 0, *report.scan.size) if report.scan and old != new else None


def _carried(plan: Plan, shape: Alignment, scan: Box) -> Plan:
    """The plan under another alignment, with its zones on the same parts of the scan."""
    move = Between(plan.base.alignment(scan), shape.transform(scan))
    moved = plan.with_base(sheet=()).moved(move.box, move.old.frame)
    return moved.moved(lambda box: box, move.frame).with_base(**vars(shape))


def turned_plan(page: Page, plan: str, clockwise: int) -> str:
    """The same plan for the page turned further, by right angles."""
    if not clockwise:
        return plan
    parsed = parse_plan(plan)
    frame = parsed.base.alignment(Box.of(page.pixels)).frame
    turned = parsed.moved(Turn(frame, clockwise).box, frame)
    return str(turned.with_base(turn=(parsed.base.turn + clockwise) % 360))


def recropped_plan(page: Page, plan: str, corners: Sequence[tuple[float, float]]) -> str:
    """The same plan for the page between four corners of the scan, clockwise from the top left."""
    parsed, scan, quad = parse_plan(plan), Box.of(page.pixels), np.rint(np.array(corners, float))
    if (
        quad.shape != (4, 2)
        or not (abs(quad / scan[2:] - 0.5) <= 1).all()
        or not is_clockwise_and_convex(quad)
    ):
        raise OptionError("corners: give four on or near the scan, clockwise from the top left")
    if np.array_equal(quad, (parsed.base.crop or Crop.to(scan)).corners):
        return plan
    cut = _carried(parsed, recropped(parsed.base.shape, scan, quad), scan)
    if parsed.base.sheet:  # the old outline may have been the very mistake
        cut = cut.with_base(sheet=find_regions(align(page.pixels, cut)).sheet(), border=True)
    return str(cut)


def unrestored_plan(plan: str, box: Box) -> str:
    """Without the zone and the outline that `restored_plan` added for that box of the result."""
    parsed = parse_plan(plan)
    box = box.scaled(1 / parsed.base.scale)

    def likeness(zone: Zone) -> float:
        return zone.boxes[0].intersection(box).area / zone.boxes[0].union(box).area

    alone = [zone for zone in reversed(parsed.zones) if len(zone.boxes) == 1 and likeness(zone)]
    added = max(alone, key=likeness, default=None)
    sheet = tuple(
        outline
        for outline in parsed.base.sheet
        if len(outline) != 4 or not np.allclose(outline, polygons.corners(box), atol=2)
    )
    zones = tuple(zone for zone in parsed.zones if zone is not added)
    return str(Plan(base=parsed.base.but(sheet=sheet), zones=zones))


def restored_plan(page: Page, report: Report, box: Box) -> str:
    """The report's plan with one more zone, which brings back what the scan shows in a box of the result."""
    plan = parse_plan(report.recipe)
    prepared = prepare(page, plan, Options(method=report.recipe))
    box = Scale(prepared.canvas.frame, plan.base.scale).box_back(box).intersection(prepared.canvas.frame)
    if not box.area:
        raise OptionError("that box lies outside the page: give one from the report's `lost`")
    return str(parse_plan(str(restored(prepared.canvas, plan, box, prepared.size.height))))
