"""The image and the report that an operator's plan gives."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inkwise.geometry.affine import Scale, Turn
from inkwise.geometry.perspective import Crop
from inkwise.geometry.transform import Transform
from inkwise.geometry.warp import Between
from inkwise.model.box import Box
from inkwise.model.limits import Limits
from inkwise.model.page import Page
from inkwise.model.pixels import Bitmap
from inkwise.model.reading import Reading
from inkwise.model.report import BinarizedPage, Geometry, Override, Report
from inkwise.options import Options
from inkwise.papers import rangoni
from inkwise.pipeline import AS_GIVEN, binarize_part, in_the_result
from inkwise.prepare.page import prepare
from inkwise.proof.cropping import with_cut_ink
from inkwise.proof.differences import compare
from inkwise.proof.finishing import finish, with_text
from inkwise.reading.own_text import with_own_text
from inkwise.render.canvas import render_plan
from inkwise.render.syntax import parse_plan
from inkwise.search.auto import Chosen
from inkwise.search.decision import Decision

_OF_THE_PIXELS = ("low_confidence", "worse_than_original", "unreadable", "ink_lost", "blank")


def preview(page: Page, plan: str) -> Bitmap:
    parsed = parse_plan(plan)
    Limits().check_size(*parsed.base.transform(Box.of(page.pixels)).frame[2:])
    return render_plan(page.pixels, parsed)


def override(page: Page, options: Options, report: Report, plan: str) -> BinarizedPage:
    """The page under `plan`, with the search's trials kept. It is scored again only if it changed."""
    bitmap, plan, options = preview(page, plan), str(parse_plan(plan)), options.in_language(report.lang)
    searched = report.override or Override(searched_recipe=report.recipe, searched_score=report.score)
    former = preview(page, report.recipe)
    if (
        report.override
        and options.lang == report.lang
        and np.array_equal(bitmap, preview(page, searched.searched_recipe))
    ):
        # The search's own findings were not kept, but it gives the same again.
        again = binarize_part(page, options, report.part)
        former, report = again if np.array_equal(again.image, bitmap) else (former, report)
    if erases_anew := parse_plan(plan).erased != parse_plan(report.recipe).erased:
        report = report.model_copy(update={"reading": None})  # a word may now be erased in part
    if erases_anew or not np.array_equal(bitmap, former) or options.lang != report.lang:
        report = _judged(page, options, _fitted_to(page, report, plan, bitmap), bitmap, report)
        report = with_own_text(report, page, options)
    return BinarizedPage(
        bitmap, report.model_copy(update={"recipe": plan, "override": searched, "lang": options.lang})
    )


def _fitted_to(page: Page, report: Report, plan: str, bitmap: Bitmap) -> Report:
    """The report with its size and its boxes moved onto the new image."""
    move, base = _move(page, report, plan), parse_plan(plan).base
    scale, geometry = base.scale, report.geometry
    if base.crop != parse_plan(report.recipe).base.crop:
        outline = (base.crop or Crop.to(Box.of(page.pixels))).corners
        geometry = Geometry(outline=outline, gutter=geometry.gutter if geometry else None)

    def moved(boxes: Sequence[Box]) -> tuple[Box, ...]:
        return tuple(box for box in (move.box(one).intersection(Box.of(bitmap)) for one in boxes) if box.area)

    return report.model_copy(
        update={
            "recipe": plan,
            "scale": scale,
            "geometry": geometry,
            "width": bitmap.shape[1],
            "height": bitmap.shape[0],
            "dpi": round(report.dpi * scale / report.scale, 2),
            **{name: moved(getattr(report, name)) for name in ("sample_lines", "pictures", "lost")},
            "barcodes": tuple(
                code.model_copy(update={"box": next(iter(moved([code.box])), Box(0, 0, 0, 0))})
                for code in report.barcodes
            ),
        }
    )


def _move(page: Page, report: Report, plan: str) -> Transform:
    base, old = parse_plan(plan).base, parse_plan(report.recipe).base
    if replace(base.shape, turn=0) != replace(old.shape, turn=0):
        return Between(old.transform(Box.of(page.pixels)), base.transform(Box.of(page.pixels)))
    turn = Turn(Box(0, 0, report.width, report.height), base.turn - old.turn)
    return turn.then(Scale(turn.frame, base.scale / report.scale))


def _judged(scan: Page, options: Options, report: Report, image: Bitmap, before: Report) -> Report:
    """Reads, scores and proves the operator's plan. Its losses are listed, and never repaired."""
    plan = parse_plan(report.recipe).with_base(tone=None)
    page = prepare(scan, plan, options.model_copy(update={**AS_GIVEN, "method": report.recipe}))
    chosen = Chosen(plan, page.lines)
    if options.search == "auto":
        decision = finish(page, chosen, repair=False)
    else:
        lost = compare(
            page.canvas, plan, [line.box for line in page.lines], page.size.height, repair=False
        ).lost
        decision = with_text(
            page, rangoni.judged(page, Decision(plan, lost=lost).flagged(ink_lost=lost)), chosen
        )
    decision = in_the_result(decision, page, image)
    if (
        before.reading
        and before.text_source == "voted"
        and options.lang == before.lang
        and _only_turned(report, before)
    ):
        # The words are the scan's, so another threshold must not cost any.
        turn = (before.reading.turn + parse_plan(before.recipe).base.turn - plan.base.turn) % 360
        reading = before.reading.mapped(_move(scan, before, report.recipe).box).model_copy(
            update={"turn": turn}
        )
        decision = decision.but(reading=reading, text_source="voted")
    decision = decision.but(
        reading=decision.reading or Reading(), text_source=decision.text_source or "bitmap"
    )
    is_white = image.min() == 255
    kept = [flag for flag in report.flags if flag not in _OF_THE_PIXELS or (flag == "blank" and is_white)]
    judged = report.model_copy(
        update={
            "score": decision.score and round(decision.score, 4),
            "dictionary_ratio": decision.dictionary_ratio and round(decision.dictionary_ratio, 4),
            "flags": (*kept, *(flag for flag in decision.flags if flag in _OF_THE_PIXELS)),
            **{
                name: getattr(decision, name)
                for name in ("score_kind", "comparison", "lost", "reading", "text_source")
            },
        }
    )
    return with_cut_ink(judged, scan.pixels, page.size.height)


def _only_turned(report: Report, before: Report) -> bool:
    new, old = (replace(parse_plan(one.recipe).base.shape, turn=0) for one in (report, before))
    return new == old
