"""Proves a plan against its scan, reads the result and scores it, whoever chose the plan."""

import logging
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inkwise.analysis.blank import is_unmarked
from inkwise.analysis.lines import spread_sample
from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading, Word
from inkwise.model.report import Comparison, Trial
from inkwise.model.segmentation import PageLine
from inkwise.prepare.page import PreparedPage
from inkwise.proof.barcodes import read_codes_back
from inkwise.proof.differences import compare
from inkwise.proof.holes import holes
from inkwise.proof.read_back import read_back, without_harmful_repairs
from inkwise.proof.whole_page import read_whole, reweighted, safest, scan_as_whole, with_whole_page
from inkwise.reading.assembly import assembled
from inkwise.reading.dictionary_ratio import line_ratio
from inkwise.reading.table import SCAN
from inkwise.reading.text import PageText, as_text
from inkwise.render.recipe import Plan
from inkwise.search import tuning
from inkwise.search.auto import Chosen
from inkwise.search.candidates import FOR_BLANK_PAPER, PLAIN, Ground
from inkwise.search.decision import Decision
from inkwise.search.mending import mended

_log = logging.getLogger(__name__)


class _Proved(NamedTuple):
    plan: Plan
    lost: tuple[Box, ...]
    is_blurred: bool


def finish(page: PreparedPage, chosen: Chosen, repair: bool) -> Decision:
    """Mends, proves and scores a plan. Without `repair` it stays as it is, and its losses are listed."""
    budget, table, plan = tuning.BUDGETS[page.options.effort], page.table, chosen.plan
    sample = chosen.sample or spread_sample(chosen.lines, budget.sample)
    lines = chosen.lines if budget.reads_whole else sample
    text = PageText.read(table, lines, [SCAN, plan], budget.asks_others_below)
    is_read = not text.is_noise or bool(table.legible(chosen.lines))
    pictures = tuple(box for zone in plan.zones if zone.role == "picture" for box in zone.boxes)
    if repair and not (is_read or pictures) and (blank := _as_blank(page, plan)):
        return blank
    plan = mended(page, plan, text) if repair and not chosen.is_preferred else plan
    proved = _proved(page, chosen, plan, repair)
    trials, scan = chosen.trials, as_text(table.read(lines))
    if budget.reads_whole and lines:
        first = read_whole(page, proved.plan)
        pages = [first]
        if repair and chosen.is_preferred:
            pages = safest(page, first, text, (), ())
        elif repair:
            others = reweighted(page, first, text, as_text(table.read(lines, chosen.plan)))
            pages = safest(page, first, text, others, _plainer(page, chosen))
        if pages[0].plan.base.method != proved.plan.base.method:
            proved = _proved(page, chosen, pages[0].plan, repair)
        else:
            proved = proved._replace(plan=pages[0].plan)
        text, result = with_whole_page(page, text, pages[0], budget.asks_others_below), pages[0].reading.text
        scores = ((one, round(text.accuracy(one.reading.text), 4)) for one in pages)
        read = (
            Trial(recipe=str(one.plan), score=score, stage="page", lines=len(one.reading.lines))
            for one, score in scores
        )
        trials = (*read, *trials)
        if _is_worse(text.accuracy(result), text.accuracy(scan)):
            # Cut-out lines flatter the scan, since no layout analysis drops any of them.
            scan = scan_as_whole(page)
    else:
        result = as_text(table.read(lines, proved.plan))
    decision = Decision(proved.plan, trials=trials, sample_lines=tuple(line.box for line in sample))
    decision = decision.but(pictures=pictures, lost=proved.lost)
    decision = decision.flagged(has_picture=pictures, ink_lost=proved.lost, blurred=proved.is_blurred)
    if not is_read and text.is_noise:
        # Chance words say nothing about a page that OCR can't read, so it sorts with the worst.
        unread = decision.but(score=0, score_kind="expected_word_accuracy") if chosen.lines else decision
        return unread.flagged(no_text=not chosen.lines, unreadable=chosen.lines or not pictures)
    boxes = tuple(line.box for line in lines)
    scored = _scored(page, decision, text, scan, result, boxes)
    if budget.reads_whole:
        return scored.but(reading=assembled(text, page.way.turn), text_source="voted")
    return with_text(page, scored, chosen) if page.options.needs_text else scored


def with_text(page: PreparedPage, decision: Decision, chosen: Chosen) -> Decision:
    """Reads all the lines of a page that was made without that, and adds their text."""
    budget = tuning.BUDGETS[page.options.effort]
    text = PageText.read(page.table, chosen.lines, [SCAN, chosen.plan], budget.asks_others_below)
    if budget.reads_whole:
        text = with_whole_page(page, text, read_whole(page, decision.plan), budget.asks_others_below)
    if text.is_noise and not page.table.legible(chosen.lines):
        is_news = chosen.lines and "unreadable" not in decision.flags
        return decision.but(reading=Reading(), text_source="bitmap").flagged(unreadable=is_news)
    return decision.but(reading=assembled(text, page.way.turn), text_source="voted")


def _proved(page: PreparedPage, chosen: Chosen, plan: Plan, repair: bool) -> _Proved:
    """Reads the lines back, judges all other differences, and reads again what a repair has touched."""
    plan, unread = read_back(page, plan, chosen.lines, repair)
    proof = compare(page.canvas, plan, [line.box for line in chosen.lines], page.size.height, repair)
    added = [box for zone in proof.plan.zones[len(plan.zones) :] for box in zone.boxes]
    lines = _touched(page, chosen.lines, [*unread, *added])
    kept, withdrawn = without_harmful_repairs(page, plan, proof.plan, lines)
    proof = proof._replace(plan=kept, lost=(*withdrawn, *proof.lost))
    unread = read_back(page, proof.plan, lines, repair=False)[1] if lines else []
    unread += [
        box
        for box in holes(page.table, proof.plan, chosen.lines)
        if not any(box.intersection(one).area for one in unread)
    ]
    others = (box for box in proof.lost if not any(map(box.lies_in, unread)))
    plan, undecoded = read_codes_back(page, proof.plan, repair)
    lost = sorted((*unread, *undecoded, *others), key=lambda box: box[1::-1])
    return _Proved(plan, tuple(lost), proof.blurred)


def _touched(page: PreparedPage, lines: Sequence[PageLine], boxes: Sequence[Box]) -> list[PageLine]:
    covered = np.zeros(page.canvas.scan.pixels.shape[:2], bool)
    for box in boxes:
        covered[box.slices] = True
    return [line for line in lines if covered[line.box.intersection(page.canvas.frame).slices].any()]


def _as_blank(page: PreparedPage, plan: Plan) -> Decision | None:
    """Gives an all-white page. None if the scan has a mark, or if the proof finds ink missing."""
    if not is_unmarked(page.canvas.scan.pixels):
        return None
    white = Plan(base=FOR_BLANK_PAPER.but(scale=page.scale, sheet=plan.base.sheet))
    if compare(page.canvas, white, (), page.size.height, repair=False).lost:
        return None
    _log.debug("the page is blank")
    return Decision(white.with_base(sheet=()), flags=("blank", "no_text"))


def _plainer(page: PreparedPage, chosen: Chosen) -> list[Plan]:
    """Gives the same plan by another method, for a page on which Tesseract drops a block."""
    if not chosen.sample:
        return []
    plain = Ground(page, chosen.sample).ink_level(PLAIN).but(sheet=chosen.plan.base.sheet, border=True)
    return (
        [Plan(base=plain, zones=chosen.plan.zones)]
        if chosen.plan.base.method.name != plain.method.name
        else []
    )


def _scored(
    page: PreparedPage, decision: Decision, text: PageText, scan: str, result: str, lines: tuple[Box, ...]
) -> Decision:
    """Adds the scores and their flags. `scan` and `result` are Tesseract's readings of `lines` on each."""
    original, score = (round(text.accuracy(read), 4) for read in (scan, result))
    is_whole, lexicon = tuning.BUDGETS[page.options.effort].reads_whole, page.session.lexicon
    rows = (
        tuple(Word(text=word, box=Box(0, 0, 1, 1), confidence=1) for word in row.split())
        for row in result.splitlines()
    )
    words = Reading(lines=tuple(Line(words=row) for row in rows if row))
    return decision.but(
        score=score,
        score_kind="expected_word_accuracy",
        dictionary_ratio=line_ratio(words, lexicon) if lexicon.tags else None,
        comparison=Comparison(
            basis="page" if is_whole else "lines", lines=lines, original=original, result=score
        ),
    ).flagged(
        low_confidence=score < tuning.LOW_CONFIDENCE,
        worse_than_original=_is_worse(score, original),
    )


def _is_worse(score: float, original: float) -> bool:
    return original > max(score + tuning.WORSE_THAN_ORIGINAL, tuning.PRINT)
