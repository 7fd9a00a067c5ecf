"""Tesseract itself reads the finished page once, since its layout analysis can drop a sound block."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from inkwise.analysis.line_fitting import fitted
from inkwise.geometry.affine import Scale, Turn
from inkwise.model.box import Box
from inkwise.model.reading import Reading
from inkwise.ocr.tesseract.engine import TESSERACT
from inkwise.prepare.page import PreparedPage
from inkwise.reading.page_reading import by_line
from inkwise.reading.table import SCAN, is_legible
from inkwise.reading.text import PageText
from inkwise.reading.words import PAGE, Choice
from inkwise.render.methods.learned.method import Learned
from inkwise.render.recipe import Plan
from inkwise.render.steps.rules import thin_rules
from inkwise.search.tuning import BUDGETS

_log = logging.getLogger(__name__)
_DROPPED_CELLS, _DROPPED_BLOCK = 0.05, 0.25  # shares of the page's words
_RULED = 100  # type heights of rules that are too thick for Tesseract
_OTHER_THRESHOLDS = 0.6, 0.4
_SAFER = 0.008  # the accuracy that another plan must add


class WholePage(NamedTuple):
    plan: Plan
    reading: Reading  # in the canvas's pixels


def read_whole(page: PreparedPage, plan: Plan) -> WholePage:
    bitmap = page.canvas.render(plan.with_base(tone=None))
    upright, scaled = Turn(Box.of(bitmap), page.way.turn), Scale(page.canvas.frame, plan.base.scale)
    reading = page.session.read_page(upright.pixels(bitmap), page.way.in_columns)
    reading = reading.mapped(lambda box: scaled.box_back(upright.box_back(box)))
    return WholePage(plan, reading.model_copy(update={"turn": page.way.turn}))


def scan_as_whole(page: PreparedPage) -> str:
    """Gives the text that Tesseract reads on the whole scan, with the faults of its own layout analysis."""
    grey = page.canvas.scan.grey()
    return page.session.read_page(Turn(Box.of(grey), page.way.turn).pixels(grey), page.way.in_columns).text


def reweighted(page: PreparedPage, first: WholePage, text: PageText, by_lines: str) -> list[Plan]:
    """Gives the plan at other thresholds of the network, if the page reads worse whole than `by_lines`.

    Tesseract's layout analysis is erratic: a pixel more or less can change how it divides the page.
    """
    method, budget = first.plan.base.method, BUDGETS[page.options.effort]
    behind = text.accuracy(by_lines) - text.accuracy(first.reading.text)
    if not isinstance(method, Learned) or method.outline or behind <= budget.rereads_behind:
        return []
    thresholds = _OTHER_THRESHOLDS[: budget.rereadings]
    return [first.plan.with_base(method=method.model_copy(update={"t": t})) for t in thresholds]


def safest(
    page: PreparedPage, first: WholePage, text: PageText, tried: Sequence[Plan], plainer: Sequence[Plan]
) -> list[WholePage]:
    """Reads plainer plans if Tesseract has dropped words, and else those `tried`. Gives the best first."""
    read, _ = by_line(first.reading, list(text.sources), page.options.lang)
    sure = [
        choice.among.line in read
        for choice in text.choices
        if choice.confidence > 0.8 and _tesseract_reads(choice)
    ]
    dropped = 1 - np.mean(sure or [True])
    plans = _with_thin_rules(page, first.plan) if dropped > _DROPPED_CELLS else []
    plans += plainer if dropped > _DROPPED_BLOCK else ()
    plans = plans or list(tried)
    _log.debug("Tesseract drops %.2f of the words, so %d more plans are read", dropped, len(plans))
    pages = [first, *(read_whole(page, plan) for plan in plans)]
    return sorted(pages, key=lambda one: -text.accuracy(one.reading.text) - _SAFER * (one is first))


def with_whole_page(
    page: PreparedPage, text: PageText, whole: WholePage, ask_others_below: float
) -> PageText:
    """Adds the whole page's reading to each line's, and adds the lines that only it has found."""
    _, missed = by_line(whole.reading, page.lines, page.options.lang)
    grey, first = page.canvas.scan.grey(), 1 + max((line.id for line in page.lines), default=0)
    lines = [fitted(replace(line, id=first + index), grey) for index, line in enumerate(missed)]
    text = text.joined(PageText.read(page.table, lines, [SCAN, whole.plan], ask_others_below))
    return text.with_sources(PAGE, by_line(whole.reading, list(text.sources), page.options.lang)[0])


def _tesseract_reads(choice: Choice) -> bool:
    return any(
        source.engine == TESSERACT.name and is_legible(source.reading) for source in choice.among.sources
    )


def _with_thin_rules(page: PreparedPage, plan: Plan) -> list[Plan]:
    """Gives the plan with thin rules, if the page is ruled like a table or a form."""
    height, bitmap = min(1000, round(page.size.height * page.scale)), page.canvas.render(plan)
    flanks = np.count_nonzero(thin_rules(bitmap, height) != bitmap)
    return [plan.with_base(thin=height)] if flanks > _RULED * height else []
