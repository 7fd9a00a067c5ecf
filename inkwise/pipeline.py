"""One page, forward: Page -> geometry -> layout -> search -> Plan -> bitmap and Report."""

import time
from dataclasses import replace

from inkwise.analysis.blank import is_unmarked
from inkwise.geometry.affine import Scale
from inkwise.geometry.alignment import Alignment
from inkwise.model.binarized import BinarizedPage
from inkwise.model.box import Box
from inkwise.model.errors import InputError, OptionError
from inkwise.model.flags import DELIVER_NO_TEXT
from inkwise.model.limits import Limits
from inkwise.model.page import Page
from inkwise.model.pixels import Bitmap
from inkwise.model.reading import Reading
from inkwise.model.report import Part, Report, ScanFacts
from inkwise.ocr.session import OcrSession
from inkwise.options import Options
from inkwise.prepare.resolution import choose_scale, judge_dpi, legible_scale
from inkwise.prepare.separators import with_barcodes
from inkwise.reading.own_text import with_own_text, with_own_words, without_geometry_if_passing
from inkwise.render.canvas import align, render_plan
from inkwise.render.recipe import Plan
from inkwise.render.syntax import parse_plan
from inkwise.scoring.noise import without_noise
from inkwise.search import auto, paper
from inkwise.search.columns import for_columns, in_columns
from inkwise.search.context import Context, Setup
from inkwise.search.cuts import UNCUT, Cut, cuts
from inkwise.search.decision import Decision
from inkwise.search.flattening import dewarped
from inkwise.search.language import with_language, with_likely_language
from inkwise.search.orientation import upright
from inkwise.search.placing import placed
from inkwise.search.shaping import straightened, trimmed
from inkwise.search.text import with_text
from inkwise.search.tone import with_tone
from inkwise.search.view import PageView

_SETUP = Setup()


def binarize_page(page: Page, options: Options, threads: int = 1, setup: Setup = _SETUP) -> BinarizedPage:
    if options.split != "no":
        raise OptionError(
            "split can give two images, and this gives one: use binarize_pages, a batch or a job"
        )
    return binarize_parts(page, options, threads, setup)[0]


def binarize_parts(
    page: Page, options: Options, threads: int = 1, setup: Setup = _SETUP
) -> list[BinarizedPage]:
    """The scan's one page, or the two of a split spread in the order of delivery."""
    started, given = time.perf_counter(), parse_plan(options.method) if options.method else None
    options = without_geometry_if_passing(options, page)
    found, options = cuts(page, given, options), with_language([page], options, setup)
    spent = (time.perf_counter() - started) / len(found)
    return [_binarized(page, cut, options, threads, setup, spent) for cut in found]


def binarize_part(page: Page, options: Options, part: Part | None, threads: int = 1) -> BinarizedPage:
    """One of those again, without the work for the other."""
    options = without_geometry_if_passing(options, page)
    for cut in cuts(page, parse_plan(options.method) if options.method else None, options):
        if cut.part == part:
            return _binarized(page, cut, options, threads, _SETUP, 0)
    raise InputError("the scan no longer divides as it did: binarize it anew")


def _binarized(
    page: Page, cut: Cut, options: Options, threads: int, setup: Setup, spent: float
) -> BinarizedPage:
    started = time.perf_counter() - spent
    given = parse_plan(options.method) if options.method else None
    view, context = prepared(page, given, options, threads, setup, cut)
    decision = _applied(context, view.adopt(given)) if given else _searched(context)
    decision = with_text(context, decision) if options.needs_text and decision.reading is None else decision
    bitmap, decision = _rendered(
        page, view, view.delivered(with_tone(context, decision), turn_upright=options.rotate)
    )
    decision = _surely_blank_or_not(page, decision, options) if options.blank == "drop" else decision
    report = _report(
        page, context, decision.flagged(spread=cut.is_spread), bitmap, time.perf_counter() - started
    )
    report = report if view.has_columns else with_likely_language(report, context)
    report = placed(report, page, replace(cut, not_found=cut.not_found + view.not_found), options)
    return BinarizedPage(bitmap, with_own_text(with_barcodes(report, page, options), page, options))


def prepared(
    page: Page,
    given: Plan | None,
    options: Options,
    threads: int = 1,
    setup: Setup = _SETUP,
    cut: Cut = UNCUT,
) -> tuple[PageView, Context]:
    """The page upright, with all that the search's stages need."""
    options = with_language([page], options, setup)
    session = setup.session(options, threads)
    view = _view(page, given, cut, options, session, setup)
    if view.has_columns:
        setup = for_columns(setup)
        session = setup.session(options, threads)
    return view, Context(view.canvas, view.layout, _scale(page, view, options), options, session, setup)


def with_reading(page: BinarizedPage, options: Options) -> BinarizedPage:
    """Reads the bitmap, if the report holds no text yet."""
    if page.report.reading is not None:
        return page
    if not DELIVER_NO_TEXT.isdisjoint(page.report.flags):
        report = page.report.model_copy(update={"reading": Reading(), "text_source": "bitmap"})
        return BinarizedPage(page.image, with_own_words(report))
    options = options.in_language(page.report.lang)
    session = _SETUP.session(options)
    view = PageView.of(page.image)
    view = in_columns(view, 1, options, _SETUP) or upright(view, 1, session, _SETUP.tuning)
    session = for_columns(_SETUP).session(options) if view.has_columns else session
    reading = session.page(view.canvas.scan.pixels)
    reading = without_noise(reading, _SETUP.scorer([reading], session.lexicon, True, None)[0])
    update = {"reading": view.as_it_came(reading), "text_source": "bitmap"}
    return BinarizedPage(page.image, with_own_words(page.report.model_copy(update=update)))


def _view(
    page: Page, given: Plan | None, cut: Cut, options: Options, session: OcrSession, setup: Setup
) -> PageView:
    shape = given.base.shape if given else Alignment()
    shape = replace(shape, crop=shape.crop or cut.crop)
    view = PageView.cut_from(page.pixels, shape)
    # A given plan is applied with no OCR at all, unless the options ask for something that takes it.
    if not given or options.needs_text or options.rotate:
        scale = legible_scale(page, view.layout.survey, options)
        view = in_columns(view, scale, options, setup) or upright(view, scale, session, setup.tuning)
    view = replace(view, shape=shape, cut_out=cut.paper)
    if given and given.is_fitted:
        return view
    if options.dewarp and not (shape.dewarp or shape.skew):
        view = dewarped(view, page.pixels, None if given or view.has_columns else session)
    if options.deskew and not (shape.skew or view.shape.dewarp):
        view = straightened(view, page.pixels)
    return trimmed(view, page.pixels, options) if options.crop == "content" else view


def _scale(page: Page, view: PageView, options: Options) -> float:
    scale = choose_scale(page, view.layout.survey, options)
    Limits().check_size(view.canvas.frame.w * scale, view.canvas.frame.h * scale)
    return scale


def _applied(context: Context, given: Plan) -> Decision:
    return Decision(Plan(base=context.fitted(given.base), zones=given.zones))


def _searched(context: Context) -> Decision:
    decision = auto.search(context) if context.options.search == "auto" else paper.search(context)
    lexicon = context.session.lexicon
    return replace(decision, dictionaries=lexicon.tags).flagged(
        no_dictionary=not lexicon.covers_every_language
    )


def _surely_blank_or_not(page: Page, decision: Decision, options: Options) -> Decision:
    """The flag will cost the page its place, so the scan itself is asked, with all its colours."""
    may_be_blank = options.method or "blank" in decision.flags
    others = replace(decision, flags=tuple(flag for flag in decision.flags if flag != "blank"))
    return others.flagged(blank=may_be_blank and is_unmarked(align(page.pixels, decision.plan)))


def _rendered(page: Page, view: PageView, decision: Decision) -> tuple[Bitmap, Decision]:
    """The bitmap, and the decision with its boxes in the bitmap's pixels."""
    bitmap = render_plan(page.pixels, decision.plan) if view.turn else view.canvas.delivered(decision.plan)
    scale = Scale(view.canvas.frame, decision.plan.base.scale)
    return bitmap, decision.mapped(lambda box: scale.box(box).intersection(Box.of(bitmap)))


def _report(page: Page, context: Context, decision: Decision, bitmap: Bitmap, seconds: float) -> Report:
    options = context.options
    dpi, assumed = judge_dpi(page, context.layout.survey, options)
    search = "none" if options.method else options.search
    return Report(
        source=page.name,
        scan=ScanFacts.of(page),
        scanner_tags=dict(page.scanner_tags),
        lang=options.lang,
        search=search,
        effort=options.effort if search == "auto" else None,
        recipe=str(decision.plan),
        scale=decision.plan.base.scale,
        width=bitmap.shape[1],
        height=bitmap.shape[0],
        dpi=options.dpi or round(dpi * decision.plan.base.scale, 2),
        score=decision.score and round(decision.score, 4),
        score_kind=decision.score_kind,
        dictionary_ratio=decision.dictionary_ratio and round(decision.dictionary_ratio, 4),
        dictionaries=decision.dictionaries,
        flags=decision.flagged(dpi_assumed=assumed).flags,
        seconds=round(seconds, 3),
        sample_lines=decision.sample_lines,
        pictures=decision.pictures,
        lost=decision.lost,
        engines=context.session.versions,
        trials=decision.trials,
        comparison=decision.comparison,
        text_source=decision.text_source,
        reading=decision.reading,
    )
