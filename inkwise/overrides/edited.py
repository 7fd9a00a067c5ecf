"""Applies an operator's edits to a page's result, and takes them off again."""

from collections.abc import Sequence

from inkwise.model.box import Box
from inkwise.model.edits import Edits
from inkwise.model.page import Page
from inkwise.model.report import BinarizedPage, Report, Trial
from inkwise.options import Options
from inkwise.overrides.boxes import painted_out, with_boxes, without_boxes
from inkwise.overrides.corrections import corrected
from inkwise.overrides.places import is_mostly_in, located, transform_of
from inkwise.overrides.plans import adjusted_plan, recropped_plan, restored_plan, turned_plan
from inkwise.overrides.result import override, preview
from inkwise.pipeline import with_reading
from inkwise.reading.erased import erased_boxes, is_cut_by
from inkwise.render.syntax import parse_plan


def with_choice(page: Page, options: Options, report: Report, plan: str, edits: Edits) -> BinarizedPage:
    """Renders `plan` with the edits' boxes, reads it in their language, and applies the other edits."""
    plan = with_boxes(page, plan, edits)
    options = options.model_copy(update={"lang": edits.lang or report.lang})
    seen = painted_out(page, plan)
    image, report = override(seen, options, as_read(report), plan)
    if edits.lang:
        report = _flagged(report, wrong_language=False).model_copy(update={"likely_lang": None})
    return with_edits(BinarizedPage(image if seen is page else preview(page, plan), report), options, edits)


def made_again(
    page: Page, options: Options, searched: BinarizedPage, plan: str | None, edits: Edits | None
) -> BinarizedPage:
    """Applies an operator's stored work to a new search of the scan. No `plan` means the search's."""
    edits = edits or Edits()
    if plan is None:
        return with_edits(searched, options, edits.without_choice)
    if edits.trial is not None and not _is_from(plan, searched.report.trials[edits.trial :][:1]):
        edits = edits.model_copy(update={"trial": None})  # this search tried others
    return with_choice(page, options, searched.report, without_boxes(plan, edits), edits)


def refitted_plan(page: Page, report: Report, plan: str, searched: str, edits: Edits | None) -> str:
    """An operator's plan for a page that new options have given another size or turn, as `report` has it.

    `searched` is the plan that it replaced. What the operator changed of that stays: the recipe, the corners,
    the way up and the restored ink.
    """
    chosen, before = parse_plan(plan).base, parse_plan(searched).base
    fitted = adjusted_plan(report, plan)
    if chosen.crop and chosen.crop != before.crop:
        fitted = recropped_plan(page, fitted, chosen.crop.corners)
    if chosen.turn != before.turn:
        fitted = turned_plan(page, fitted, (chosen.turn - parse_plan(fitted).base.turn) % 360)
    for place in located(edits.restored if edits else (), transform_of(report, fitted)):
        if place.box.area:
            fitted = restored_plan(page, report.model_copy(update={"recipe": fitted}), place.box)
    return fitted


def with_edits(result: BinarizedPage, options: Options, edits: Edits) -> BinarizedPage:
    """Replaces the result's edits. No pixel changes, so their boxes and language must be applied already."""
    report = as_read(result.report)
    if edits == Edits():
        return BinarizedPage(result.image, report)
    if edits.corrections or edits.erase:  # a later reading would bring in a PDF's own words
        in_its_language = options.model_copy(update={"lang": report.lang})
        report = with_reading(BinarizedPage(result.image, report), in_its_language).report
    edits, erased = _located(edits, report), erased_boxes(report)
    corrections = tuple(each for each in edits.corrections if not is_cut_by(each.box, erased))
    edits = edits.model_copy(update={"corrections": corrections})
    barcodes = tuple(code for code in report.barcodes if not is_cut_by(code.box, erased))
    lost = tuple(
        box for box in report.lost if not is_mostly_in(box, (*edits.dismissed, *edits.erase, *edits.pictures))
    )
    found = (box for box in report.pictures if not is_mostly_in(box, edits.erase))
    pictures = tuple(dict.fromkeys((*found, *(place.box for place in edits.pictures if place.box.area))))
    reading = report.reading and report.reading.without(lambda word: is_mostly_in(word.box, edits.erase))
    update = {
        "edits": edits,
        "barcodes": barcodes,
        "reading": reading and corrected(reading, corrections),
        "uncorrected": reading if corrections else None,
    }
    return BinarizedPage(result.image, _listing(report, lost, pictures).model_copy(update=update))


def as_read(report: Report) -> Report:
    """The report without its edits. What lay in an erased box comes back only from the search's report."""
    if (edits := report.edits) is None:
        return report
    lost = (*report.lost, *(place.box for place in edits.dismissed if place.box.area))
    drawn = {place.box for place in edits.pictures}
    report = _listing(report, lost, tuple(box for box in report.pictures if box not in drawn))
    return report.model_copy(
        update={"edits": None, "reading": report.uncorrected or report.reading, "uncorrected": None}
    )


def _is_from(plan: str, trials: Sequence[Trial]) -> bool:
    return any(parse_plan(trial.recipe).base.method == parse_plan(plan).base.method for trial in trials)


def _located(edits: Edits, report: Report) -> Edits:
    transform = transform_of(report)
    boxes = {
        name: located(getattr(edits, name), transform)
        for name in ("dismissed", "restored", "erase", "pictures")
    }
    return edits.model_copy(update={**boxes, "corrections": located(edits.corrections, transform, least=0.5)})


def _listing(report: Report, lost: tuple[Box, ...], pictures: tuple[Box, ...]) -> Report:
    """The report with these `lost` and `pictures` boxes, and with the flags that go with them."""
    if lost != report.lost:
        report = _flagged(report, ink_lost=bool(lost))
    if pictures != report.pictures:
        report = _flagged(report, has_picture=bool(pictures))
    return report.model_copy(update={"lost": lost, "pictures": pictures})


def _flagged(report: Report, **holds: bool) -> Report:
    flags = dict.fromkeys((*report.flags, *holds))
    return report.model_copy(update={"flags": tuple(flag for flag in flags if holds.get(flag, True))})
