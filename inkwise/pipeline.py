"""One page, forward: Page -> PageLayout -> search -> Plan -> bitmap and Report."""

import time
from dataclasses import replace
from functools import cache

from inkwise.decode.limits import Limits
from inkwise.layout.page_layout import PageLayout
from inkwise.model.binarized import BinarizedPage
from inkwise.model.box import Box
from inkwise.model.page import Page
from inkwise.model.pixels import Bitmap
from inkwise.model.report import Report
from inkwise.ocr.session import OcrSession
from inkwise.options import Options
from inkwise.recipes.render import align, render_plan
from inkwise.recipes.syntax import parse_plan
from inkwise.resolution import choose_scale, judge_dpi, legible_scale
from inkwise.search import auto, paper
from inkwise.search.outcome import Outcome
from inkwise.search.posture import Posture


def binarize_page(page: Page, options: Options, threads: int = 1) -> BinarizedPage:
    started = time.perf_counter()
    # A given plan is applied with no OCR at all, unless the options ask for something that takes it.
    desk = cache(lambda: OcrSession.open(options, threads))
    given = parse_plan(options.method) if options.method else None
    posture = Posture(PageLayout.of(align(page.pixels, given) if given else page.pixels))
    if not given or options.needs_text or options.rotate:
        posture = posture.upright(legible_scale(page, posture.scene.survey, options), desk())
    if options.deskew and not (given and (given.base.skew or given.zones)):
        posture = posture.straightened()
    scene = posture.scene
    scale = choose_scale(page, scene.survey, options)
    Limits().check_size(scene.canvas.frame.w * scale, scene.canvas.frame.h * scale)

    if given:
        plan = posture.adopt(given).with_base(scale=scale)
        outcome = Outcome(plan.with_base(grey="black") if options.drop_colour else plan)
    else:
        outcome = (auto if options.search == "auto" else paper).search(scene, scale, options, desk())
        outcome = _with_dictionaries(outcome, desk())
    if options.needs_text and outcome.reading is None:
        outcome = _with_text(outcome, scene, desk(), options)

    outcome = posture.delivered(outcome, turn_upright=options.rotate)
    bitmap = render_plan(page.pixels, outcome.plan) if posture.turn else scene.canvas.render(outcome.plan)
    outcome = outcome.mapped(lambda box: box.scaled(scale).intersection(Box.of(bitmap)))
    return BinarizedPage(
        bitmap, _report(page, options, scene, outcome, bitmap, time.perf_counter() - started)
    )


def with_reading(result: BinarizedPage, options: Options) -> BinarizedPage:
    """Reads the bitmap, if the report holds no text yet."""
    if result.report.reading is not None:
        return result
    desk = OcrSession.open(options)
    posture = Posture(PageLayout.of(result.image)).upright(1, desk)
    update = {"reading": posture.as_scanned(desk.page(posture.scene.canvas.pixels)), "text_source": "bitmap"}
    return BinarizedPage(result.image, result.report.model_copy(update=update))


def _with_dictionaries(outcome: Outcome, desk: OcrSession) -> Outcome:
    lacking = () if desk.lexicon.covers_every_language else ("no_dictionary",)
    return replace(outcome, dictionaries=desk.lexicon.tags, flags=outcome.flags + lacking)


def _with_text(outcome: Outcome, scene: PageLayout, desk: OcrSession, options: Options) -> Outcome:
    compared = outcome.comparison
    if compared and compared.original > compared.result and not options.drop_colour:
        return replace(outcome, reading=desk.plan(scene.canvas, None), text_source="scan")
    return replace(outcome, reading=desk.plan(scene.canvas, outcome.plan), text_source="bitmap")


def _report(
    page: Page, options: Options, scene: PageLayout, outcome: Outcome, bitmap: Bitmap, seconds: float
) -> Report:
    dpi, assumed = judge_dpi(page, scene.survey, options)
    search = "none" if options.method else options.search
    return Report(
        source=page.name,
        scanner_tags=dict(page.scanner_tags),
        lang=options.lang,
        search=search,
        effort=options.effort if search == "auto" else None,
        recipe=str(outcome.plan),
        scale=outcome.plan.base.scale,
        width=bitmap.shape[1],
        height=bitmap.shape[0],
        dpi=options.dpi or round(dpi * outcome.plan.base.scale, 2),
        score=outcome.score and round(outcome.score, 4),
        score_kind=outcome.score_kind,
        dictionary_ratio=outcome.dictionary_ratio and round(outcome.dictionary_ratio, 4),
        dictionaries=outcome.dictionaries,
        flags=(*outcome.flags, "dpi_assumed") if assumed else outcome.flags,
        seconds=round(seconds, 3),
        sample_lines=outcome.sample_lines,
        pictures=outcome.pictures,
        trials=outcome.trials,
        comparison=outcome.comparison,
        text_source=outcome.text_source,
        reading=outcome.reading,
    )
