"""Estimates a page's resolution from the size of its type, and chooses its scale."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from inkwise.analysis.lines import TypeSize, surveyed, type_size
from inkwise.imaging.colour import to_grey
from inkwise.model.box import Box
from inkwise.model.limits import Limits
from inkwise.model.page import Page
from inkwise.model.sampling import DpiGuess
from inkwise.options import Options
from inkwise.render.methods.learned.method import Learned
from inkwise.render.syntax import parse_plan

_TYPE_HEIGHT_INCHES = 0.092  # of ordinary body type, as the survey measures it
_BELIEVABLE_INCHES = (0.03, 0.6)
_BELIEVABLE_AT_DEFAULT = 0.19
_LONGEST_SHEET_INCHES = 17
_SMALLEST_BOOK_INCHES, _WIDEST_SHEET_INCHES = 5.8, 24  # the height of A6, and the width of A1
_COMMONEST_DPI = 300
_USUAL_DPI = (72, 100, 150, 200, 300, 400, 600, 800, 1200)
_FEWEST_LETTERS = 30

_MOST_PIXELS = 40e6
_LONGEST_SIDE = 32_000  # Tesseract refuses more
_FINE_DPI = 280
# Type heights in pixels, below which strokes are too thin to survive in one bit.
_SMALL, _TINY = 18.5, 11.5
_SMALL_AT_FINE_DPI = 12  # a scan that is already fine stays at its size for all but the smallest print


def judge_dpi(page: Page, found: TypeSize, options: Options) -> tuple[float, bool]:
    """The scan's resolution, and whether it is a guess."""
    if options.input_dpi:
        return options.input_dpi, False
    if page.usual_dpi and not page.states_its_dpi:
        return page.usual_dpi, page.usual_dpi != page.dpi
    if page.dpi and _is_believable(page.dpi, page, found):
        return page.dpi, False
    has_type = found.letter_count >= _FEWEST_LETTERS
    return _usual_dpi(found.height / _TYPE_HEIGHT_INCHES if has_type else _COMMONEST_DPI, page), True


def _is_believable(dpi: float, page: Page, found: TypeSize) -> bool:
    """Whether the type, or failing that the sheet, has a plausible size at that resolution."""
    is_default = not page.states_its_dpi
    if found.letter_count < _FEWEST_LETTERS:
        return not (is_default and max(page.pixels.shape) / dpi > _LONGEST_SHEET_INCHES)
    lowest, highest = _BELIEVABLE_INCHES
    return lowest <= found.height / dpi <= (_BELIEVABLE_AT_DEFAULT if is_default else highest)


def _usual_dpi(estimate: float, page: Page) -> float:
    """The common resolution nearest to the estimate that gives the paper a plausible size."""
    narrow, long = sorted(page.pixels.shape[:2])
    finest = max(_COMMONEST_DPI, long / _SMALLEST_BOOK_INCHES)  # a smaller image is only part of a page
    plausible = [dpi for dpi in _USUAL_DPI if narrow / _WIDEST_SHEET_INCHES <= dpi <= finest]
    return min(plausible or _USUAL_DPI[-1:], key=lambda usual: max(usual / estimate, estimate / usual))


def guess_dpi(samples: Iterable[Page], options: Options) -> tuple[DpiGuess, ...]:
    """One guess for each size of scan in a document, from a sample of its pages.

    Each letter has a vote, so a title page counts for little. Sampling stops at the first page whose file
    states its resolution.
    """
    votes: dict[DpiGuess, list[tuple[float, int]]] = defaultdict(list)
    for page in () if options.input_dpi else samples:
        if page.states_its_dpi:
            break
        size, found = page.pixels.shape[:2], type_size(surveyed(to_grey(page.pixels)), ())
        dpi = judge_dpi(page, found, options)[0]
        kind = next((kind for kind in votes if kind.fits(size)), DpiGuess(min(size), max(size), dpi))
        votes[kind].append((dpi, found.letter_count + 1))
    return tuple(kind._replace(dpi=_median(cast)) for kind, cast in votes.items())


def _median(votes: list[tuple[float, int]]) -> float:
    dpis, weights = zip(*votes, strict=True)
    return float(np.quantile(dpis, 0.5, weights=weights, method="inverted_cdf"))


def choose_scale(page: Page, found: TypeSize, options: Options) -> float:
    """The factor by which the page is resized before it is thresholded."""
    if options.dpi:
        return min(16, max(0.05, round(options.dpi / judge_dpi(page, found, options)[0], 6)))
    if options.scale != "auto":
        return options.scale
    if stated := options.method or options.prefer:
        base = parse_plan(stated).base
        # A report's recipe always has the height, so it is replayed at its own scale.
        is_bare = isinstance(base.method, Learned) and not base.method.h and base.scale == 1
        return legible_scale(page, found, options) if is_bare else base.scale
    return legible_scale(page, found, options) if options.search == "auto" else 1


def legible_scale(page: Page, found: TypeSize, options: Options) -> int:
    """The whole-number enlargement that makes the type large enough to read: `--scale auto`."""
    if found.letter_count < _FEWEST_LETTERS:
        return 1
    frame, dpi = Box.of(page.pixels), options.input_dpi or page.dpi or 0
    small = _SMALL_AT_FINE_DPI if dpi >= _FINE_DPI else _SMALL
    scale = 1 if found.height >= small else 2 if found.height >= _TINY else 3
    most = min(_MOST_PIXELS, Limits().max_megapixels * 1e6)
    while scale > 1 and (frame.area * scale**2 > most or max(frame.w, frame.h) * scale > _LONGEST_SIDE):
        scale -= 1
    return scale
