"""Binarizes one scan: prepares it, chooses a plan, proves that against the scan, and renders it."""

import time
from dataclasses import replace

from inkwise.analysis.blank import is_unmarked
from inkwise.geometry.affine import Scale
from inkwise.model.box import Box
from inkwise.model.errors import InputError, OptionError
from inkwise.model.flags import DELIVER_NO_TEXT
from inkwise.model.page import Page
from inkwise.model.pixels import Bitmap
from inkwise.model.reading import Reading
from inkwise.model.report import BinarizedPage, Part, Report, ScanFacts
from inkwise.options import Options
from inkwise.papers import rangoni
from inkwise.prepare.cuts import Cut, cuts
from inkwise.prepare.page import PreparedPage, adopted, lies_sideways, prepare
from inkwise.prepare.placing import placed
from inkwise.prepare.resolution import judge_dpi
from inkwise.prepare.separators import with_barcodes
from inkwise.proof.cropping import with_cut_ink
from inkwise.proof.finishing import finish, with_text
from inkwise.reading.erased import without_erased
from inkwise.reading.language import likelier_language
from inkwise.reading.own_text import with_own_text, with_own_words, without_geometry_if_passing
from inkwise.render.methods.classical.level import Level
from inkwise.render.recipe import Plan, Recipe, Zone
from inkwise.render.syntax import parse_plan
from inkwise.search.auto import Chosen, choose_plan
from inkwise.search.candidates import for_picture
from inkwise.search.decision import Decision
from inkwise.search.tuning import SUSPECT_RATIO

# The options under which a plan is applied to its page, and nothing more is found or changed.
AS_GIVEN = {
    "text": ("txt",),
    "scale": "auto",
    "dpi": None,
    "rotate": False,
    "deskew": False,
    "crop": "none",
    "dewarp": False,
    "prefer": None,
}


def binarize_page(page: Page, options: Options, threads: int = 1) -> BinarizedPage:
    if options.split != "no":
        raise OptionError(
            "split can give two images, and this gives one: use binarize_pages, a batch or a job"
        )
    return binarize_parts(page, options, threads)[0]


def binarize_parts(page: Page, options: Options, threads: int = 1) -> list[BinarizedPage]:
    """Binarizes a scan into one page, or a spread that is split into two, in the order of delivery."""
    started = time.perf_counter()
    options = without_geometry_if_passing(options, page)
    found = _cuts(page, options)
    spent = (time.perf_counter() - started) / len(found)
    return [_binarized(page, cut, options, threads, spent) for cut in found]


def binarize_part(page: Page, options: Options, part: Part | None, threads: int = 1) -> BinarizedPage:
    """Binarizes one page of a scan again. The other half of a spread is skipped."""
    options = without_geometry_if_passing(options, page)
    for cut in _cuts(page, options):
        if cut.part == part:
            return _binarized(page, cut, options, threads, 0)
    raise InputError("the scan no longer divides as it did: binarize it anew")


def _cuts(page: Page, options: Options) -> list[Cut]:
    """Finds the pages on a scan. Under a given plan, OCR may set a flag but never decides a split, since
    asking for text must change no pixel."""
    given = parse_plan(options.method) if options.method else None
    reads = not given or options.rotate or (options.needs_text and options.split == "no")
    return cuts(page, given, options, (lambda: lies_sideways(page, options)) if reads else None)


def _binarized(scan: Page, cut: Cut, options: Options, threads: int, spent: float) -> BinarizedPage:
    started = time.perf_counter() - spent
    given = parse_plan(options.method) if options.method else None
    page = prepare(scan, given, options, threads, cut)
    decision = Decision(adopted(given, page)) if given else _searched(page)
    decision = _toned(page, _with_text_if_asked(page, decision))
    bitmap = page.canvas.delivered(decision.plan)
    decision = _surely_blank_or_not(page, decision) if options.blank == "drop" else decision
    decision = in_the_result(decision.flagged(rotated=page.was_rotated, spread=cut.is_spread), page, bitmap)
    report = _with_likely_language(_report(scan, page, decision, bitmap), page)
    report = placed(report, scan, replace(cut, not_found=cut.not_found + page.not_found), options)
    if report.search == "auto":
        report = with_cut_ink(report, scan.pixels, page.size.height)
    codes = page.barcodes if page.canvas.scan.pixels is scan.pixels else None
    report = without_erased(with_own_text(with_barcodes(report, scan, options, codes), scan, options))
    return BinarizedPage(
        bitmap, report.model_copy(update={"seconds": round(time.perf_counter() - started, 3)})
    )


def with_reading(result: BinarizedPage, options: Options) -> BinarizedPage:
    """Adds the text to a result that has none, by reading the delivered image."""
    if result.report.reading is not None:
        return result
    image, plan = result.image, Plan(base=Recipe(method=Level(t=127)))
    decision = Decision(plan, reading=Reading(), text_source="bitmap")
    if DELIVER_NO_TEXT.isdisjoint(result.report.flags):
        as_given = options.in_language(result.report.lang).model_copy(
            update={**AS_GIVEN, "method": str(plan)}
        )
        page = prepare(Page(image), plan, as_given)
        decision = in_the_result(with_text(page, decision, Chosen(plan, page.lines)), page, image)
    report = result.report.model_copy(update={"reading": decision.reading, "text_source": "bitmap"})
    return BinarizedPage(image, with_own_words(report))


def in_the_result(decision: Decision, page: PreparedPage, image: Bitmap) -> Decision:
    """Moves the decision's boxes into the pixels of the delivered image."""
    scale = Scale(page.canvas.frame, decision.plan.base.scale)
    return decision.mapped(lambda box: scale.box(box).intersection(Box.of(image)))


def _searched(page: PreparedPage) -> Decision:
    decision = (
        finish(page, choose_plan(page), repair=True)
        if page.options.search == "auto"
        else rangoni.search(page)
    )
    lexicon = page.session.lexicon
    decision = decision.but(plan=page.placed(decision.plan), dictionaries=lexicon.tags)
    return decision.flagged(no_dictionary=not lexicon.covers_every_language)


def _with_text_if_asked(page: PreparedPage, decision: Decision) -> Decision:
    if decision.reading is not None or not page.options.needs_text:
        return decision
    if DELIVER_NO_TEXT.isdisjoint(decision.flags) or page.options.search != "auto":
        return with_text(page, decision, Chosen(decision.plan, page.lines))
    return decision.but(reading=Reading(), text_source="bitmap")


def _toned(page: PreparedPage, decision: Decision) -> Decision:
    """Sets the plan's tone. A plan that has no picture zones gets them, or toning would whiten pictures."""
    plan, options = decision.plan, page.options
    if options.tone == "bilevel":
        return decision
    if (options.method or options.search != "auto") and not (plan.is_fitted or plan.base.tone):
        dithered = for_picture(page.canvas.scan.grey())
        plan = plan.with_zones(*(Zone.of("picture", dithered, box) for box in page.regions.pictures()))
    return decision.but(plan=plan.with_base(tone=options.tone))


def _surely_blank_or_not(page: PreparedPage, decision: Decision) -> Decision:
    """Checks the flag `blank` against the scan in colour, since the page will be dropped for it."""
    may_be_blank = page.options.method or "blank" in decision.flags
    others = decision.but(flags=tuple(flag for flag in decision.flags if flag != "blank"))
    return others.flagged(blank=may_be_blank and is_unmarked(page.canvas.scan.pixels))


def _with_likely_language(report: Report, page: PreparedPage) -> Report:
    """Flags a page that reads poorly in its given language and better in another."""
    fit = report.score if report.dictionary_ratio is None else report.dictionary_ratio
    if (
        fit is None
        or fit >= SUSPECT_RATIO
        or not page.rough
        or not (likely := likelier_language(page.rough, page.table))
    ):
        return report
    return report.model_copy(update={"likely_lang": likely, "flags": (*report.flags, "wrong_language")})


def _report(scan: Page, page: PreparedPage, decision: Decision, bitmap: Bitmap) -> Report:
    options = page.options
    dpi, assumed = judge_dpi(scan, page.size, options)
    search = "none" if options.method else options.search
    return Report(
        source=scan.name,
        scan=ScanFacts.of(scan),
        scanner_tags=dict(scan.scanner_tags),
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
        seconds=0,
        sample_lines=decision.sample_lines,
        pictures=decision.pictures,
        lost=decision.lost,
        engines=page.session.versions,
        trials=decision.trials,
        comparison=decision.comparison,
        text_source=decision.text_source,
        reading=decision.reading,
    )
