"""What a few of a document's pages decide for all of them: its usual language, one recipe and one size."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from inkwise.analysis.lines import find_lines, spread_sample, surveyed
from inkwise.geometry.alignment import Alignment
from inkwise.model.page import Page
from inkwise.ocr.session import OcrSession
from inkwise.ocr.tesseract.languages import choosable_languages, require_languages
from inkwise.options import Options
from inkwise.prepare.cuts import cuts
from inkwise.prepare.page import prepare
from inkwise.prepare.shaping import dewarped, straightened, with_margin
from inkwise.prepare.view import PageView
from inkwise.reading.language import find_language
from inkwise.reading.table import LineTable
from inkwise.render.canvas import Canvas
from inkwise.search import tuning
from inkwise.search.candidates import Ground
from inkwise.search.ranking import compared

_SLACK = 1.02  # a page is measured again once it is upright and level
_LETTERS = 500  # read with each candidate, over all the sample pages


def choose_language(pages: Iterable[Page], options: Options) -> str | None:
    """That of most of these pages, to pass to every page as `usual_lang`. None if no model reads any."""
    if options.usual_lang:
        return options.usual_lang
    require_languages(options.lang)
    session, votes = OcrSession(options).in_language(choosable_languages()[0]), Counter[str]()
    for canvas in (Canvas(page.pixels) for page in pages):
        rough = find_lines(canvas.scan, surveyed(canvas.scan.grey()), options.ocr)
        if rough and (lang := find_language(rough, LineTable(canvas, session))):
            votes[lang] += round(min(_LETTERS, sum(2 * line.length / line.thickness for line in rough)))
    return max(votes, key=votes.__getitem__, default=None)


def page_sizes(page: Page, options: Options) -> list[tuple[int, int]]:
    """The width and the height that hold what the options keep of it, or of each of its parts."""
    is_content = options.crop == "content"
    slack = _SLACK if is_content or options.dewarp or options.deskew else 1
    sizes = []
    for shape in (Alignment(cut.crop) for cut in cuts(page, None, options)):
        view = PageView(Canvas(page.pixels, shape), shape)
        view = dewarped(view, page.pixels) if options.dewarp else view
        if options.deskew and not (is_content or view.shape.dewarp):
            view = straightened(view, page.pixels)
        if box := with_margin(view) if is_content else view.canvas.frame:
            sizes.append((math.ceil(slack * box.w), math.ceil(slack * box.h)))
    return sizes


def choose_uniform(pages: Sequence[Page], options: Options) -> str | None:
    """The recipe to pass to every page as `prefer`. None if the sample pages hold no text."""
    level = options.model_copy(update={"dewarp": False, "deskew": False, "prefer": None})
    prepared = [prepare(page, None, level, cut=cut) for page in pages for cut in cuts(page, None, options)]
    dark = (
        (page, [line for line in page.lines if not line.is_light])
        for page in prepared
        if not page.is_negative
    )
    samples = [
        (page, lines)
        for page, own in dark
        if (lines := page.table.legible(spread_sample(own, _LETTERS / len(prepared))))
    ]
    if not samples:
        return None
    middle = Ground(*sorted(samples, key=lambda sample: sample[0].size.height)[len(samples) // 2])
    recipes = list(dict.fromkeys([middle.network(), *middle.candidates()]))
    scores = [compared(page.table, lines, recipes, 0).scores for page, lines in samples]
    merits = {recipe: np.mean([own[recipe] for own in scores]) for recipe in recipes}
    merits[recipes[0]] += tuning.HEAD_START
    return str(max(merits, key=merits.__getitem__).but(border=True))
