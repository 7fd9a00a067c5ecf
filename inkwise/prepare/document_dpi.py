"""One guess at the resolution for all of a document's scans of one size."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from inkwise.analysis.lines import surveyed, type_size
from inkwise.imaging.colour import to_grey
from inkwise.model.page import Page
from inkwise.model.sampling import DpiGuess
from inkwise.options import Options
from inkwise.prepare.resolution import judge_dpi


def guess_dpi(samples: Iterable[Page], options: Options) -> tuple[DpiGuess, ...]:
    """Each letter has a vote, so a title page counts for little.

    A sample whose file knows its resolution ends the search, which spares such a document the cost.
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
