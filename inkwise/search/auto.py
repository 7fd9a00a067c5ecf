"""The default search: draft plans from races on lines, judge the finalists, and keep the page's marks."""

from dataclasses import replace

from inkwise.layout.blank import is_blank
from inkwise.layout.marks import lost_marks
from inkwise.layout.page_layout import PageLayout
from inkwise.layout.regions import Region
from inkwise.model.reading import Reading
from inkwise.model.report import Comparison, TextSource, Trial
from inkwise.ocr.session import OcrSession
from inkwise.options import Options
from inkwise.recipes.recipe import Plan
from inkwise.scoring.dictionary_ratio import line_ratio
from inkwise.search.candidates import FOR_BLANK_PAPER, for_mark
from inkwise.search.draft import Contest, Drafter, is_unread, zone
from inkwise.search.efforts import BUDGETS
from inkwise.search.guard import Guard
from inkwise.search.outcome import Outcome

# Expected word accuracies.
LOW_CONFIDENCE = 0.72
_WORSE = 0.01


def search(scene: PageLayout, scale: float, options: Options, desk: OcrSession) -> Outcome:
    drafter, budget = Drafter(scene, scale, options, desk), BUDGETS[options.effort]
    draft = drafter.draft()
    outcome = Outcome(draft.by_look, pictures=tuple(scene.pictures))
    if scene.pictures:
        outcome = replace(outcome, flags=("has_picture",))
    if draft.main:
        outcome = _with_race(outcome, draft.main)
    if draft.main is None or not draft.plans:
        return _unread(outcome, scene, scale)

    if draft.settled or not budget.finalists:
        plan = _with_marks(draft.plans[0], scene, draft.main.region, drafter)
        return _judged_on_lines(replace(outcome, plan=plan), draft.main, desk)
    guard = Guard(scene.canvas, desk)
    plan = guard.choose(draft.plans, budget, draft.main.region.letters)
    plan = _with_marks(plan, scene, draft.main.region, drafter)
    guard.read([plan])
    # A short sample can look like words by chance, and the whole page then shows it.
    if is_unread(guard.scores[plan], guard.readings.values()):
        return _unread(outcome, scene, scale)
    return _judged_on_pages(replace(outcome, plan=plan), guard, options, desk)


def _with_race(outcome: Outcome, main: Contest) -> Outcome:
    trials = (
        Trial(
            recipe=str(recipe),
            score=round(score, 4),
            w=getattr(recipe.method, "w", None) if hasattr(recipe.method, "k") else None,
            k=getattr(recipe.method, "k", None),
            lines=len(main.race.lines(letters)),
        )
        for recipe, score, letters in main.standings
        if letters
    )
    return replace(
        outcome,
        score=main.winner.score,
        score_kind="expected_word_accuracy",
        trials=tuple(trials),
        sample_lines=tuple(line.box for line in main.race.lines(main.winner.letters)),
    )


def _unread(outcome: Outcome, scene: PageLayout, scale: float) -> Outcome:
    if not scene.pictures and is_blank(scene.canvas.grey()):
        return Outcome(Plan(base=FOR_BLANK_PAPER.but(scale=scale)), flags=("blank", "no_text"))
    no_text = () if outcome.trials else ("no_text",)
    unreadable = () if scene.pictures and no_text else ("unreadable",)
    # Chance words say nothing about a page that OCR can't read, so it sorts with the worst.
    return replace(
        outcome, score=0 if outcome.trials else None, flags=(*outcome.flags, *no_text, *unreadable)
    )


def _with_marks(plan: Plan, scene: PageLayout, region: Region, drafter: Drafter) -> Plan:
    """A zone with a gentler recipe for each mark that the plan loses."""
    if region.invert:
        return plan
    canvas, mode = scene.canvas, plan.base.grey
    grey = canvas.grey("black" if mode == "black" else "luma")
    bitmap = canvas.render(plan.with_base(border=False))
    marks = lost_marks(grey, bitmap, region, canvas.grey(mode) if mode == "max" else None)
    taken = [*scene.pictures, *(one.box for one in plan.zones if one.recipe.invert)]
    zones = (
        zone(mark.box, drafter.toned(for_mark(mark.contrast, region, plan.base.scale)))
        for mark in marks
        if not any(mark.box.intersection(box).area for box in taken)
    )
    return Plan(base=plan.base, zones=(*plan.zones, *zones))


def _judged_on_lines(outcome: Outcome, main: Contest, desk: OcrSession) -> Outcome:
    original, score = main.race.heat([None, main.winner.recipe], main.winner.letters)
    comparison = Comparison(basis="lines", lines=outcome.sample_lines, original=original, result=score)
    return _judged(outcome, comparison, main.race.reading(main.winner.recipe), desk)


def _judged_on_pages(outcome: Outcome, guard: Guard, options: Options, desk: OcrSession) -> Outcome:
    score, original, own = guard.scores[outcome.plan], guard.scores[None], guard.readings[outcome.plan]
    source: TextSource
    if BUDGETS[options.effort].votes:
        source, reading = "voted", guard.voted()
    elif original > score and not options.drop_colour:
        source, reading = "scan", guard.readings[None]
    else:
        source, reading = "bitmap", own
    finals = (
        Trial(recipe=str(plan), score=round(value, 4), stage="page", lines=len(guard.readings[plan].lines))
        for plan, value in sorted(guard.scores.items(), key=lambda item: -item[1])
        if plan
    )
    outcome = replace(outcome, trials=(*finals, *outcome.trials), reading=reading, text_source=source)
    lines = tuple(line.box for line in own.lines)
    return _judged(outcome, Comparison(basis="page", lines=lines, original=original, result=score), own, desk)


def _judged(outcome: Outcome, comparison: Comparison, reading: Reading, desk: OcrSession) -> Outcome:
    doubts = {
        "low_confidence": comparison.result < LOW_CONFIDENCE,
        "worse_than_original": comparison.result < comparison.original - _WORSE,
    }
    rounded = {"original": round(comparison.original, 4), "result": round(comparison.result, 4)}
    return replace(
        outcome,
        score=comparison.result,
        dictionary_ratio=line_ratio(reading, desk.lexicon) if desk.lexicon.tags else None,
        comparison=comparison.model_copy(update=rounded),
        flags=(*outcome.flags, *(flag for flag, holds in doubts.items() if holds)),
    )
