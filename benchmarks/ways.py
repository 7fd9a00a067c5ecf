"""The ways that are compared: Inkwise's efforts, its rivals, and Inkwise with one idea removed."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack, nullcontext
from statistics import mean
from typing import Any
from unittest import mock

import numpy as np

from inkwise.layout.regions import Region
from inkwise.methods.classical.otsu import Otsu
from inkwise.methods.classical.sauvola import Sauvola
from inkwise.model.binarized import BinarizedPage
from inkwise.model.page import Page
from inkwise.model.reading import Reading
from inkwise.ocr.engines import open_reader
from inkwise.ocr.lexicon import Lexicon
from inkwise.options import Options
from inkwise.pipeline import binarize_page
from inkwise.recipes.recipe import Recipe
from inkwise.scoring.accuracy import WordScores
from inkwise.scoring.dictionary_ratio import line_ratio
from inkwise.search import draft, guard, race
from inkwise.search.candidates import Signs, candidates

Way = Callable[[Page, str], BinarizedPage]
_RACE = race.Race.run


def _inkwise(change: Callable[[], AbstractContextManager[Any]] = nullcontext, **options: Any) -> Way:
    def run(page: Page, lang: str) -> BinarizedPage:
        with change():
            return binarize_page(page, Options(lang=lang, **options))

    return run


def _bookpipeline(page: Page, lang: str) -> BinarizedPage:
    """The search of rescribe's bookpipeline: four Sauvola settings, and the highest mean confidence."""

    def confidence(result: BinarizedPage) -> float:
        words = open_reader("tesserocr", lang, True).read(result.image).words
        return mean([word.confidence for word in words] or [0])

    window = max(3, page.pixels.shape[1] // 60)
    methods = (f"sauvola:w={window},k={k}" for k in (0.1, 0.2, 0.4, 0.5))
    return max((_inkwise(method=method, input_dpi=300)(page, lang) for method in methods), key=confidence)


def _fixed_candidates(region: Region, signs: Signs) -> list[Recipe]:
    methods = (Sauvola(w=40, k=0.3), Otsu(), *(Sauvola(w=40, k=k) for k in (0.1, 0.2, 0.4, 0.5)))
    return [Recipe(method=method, scale=signs.scale, invert=region.invert) for method in methods]


def _without_despeckling(region: Region, signs: Signs) -> list[Recipe]:
    return [recipe.but(despeckle=False) for recipe in candidates(region, signs)]


def _in_listed_order(self: race.Race, recipes: list[Recipe], letters: int, _: float) -> list[race.Standing]:
    return _RACE(self, recipes, letters, 0)  # any first recipe is good enough


def _by_dictionary_ratio(
    readings: Sequence[Reading], lexicon: Lexicon, placed: bool = True
) -> list[WordScores]:
    return [
        WordScores(
            line_ratio(one, lexicon), 1, np.array([lexicon.knows(word.text) for word in one.words], float)
        )
        for one in readings
    ]


def _scored_by_ratio() -> AbstractContextManager[Any]:
    stack = ExitStack()
    for module in (race, guard):
        stack.enter_context(mock.patch.object(module, "tally", _by_dictionary_ratio))
    return stack


EFFORTS: dict[str, Way] = {
    "fast": _inkwise(effort="fast"),
    "standard": _inkwise(),
    "best": _inkwise(effort="best"),
    "scale-1": _inkwise(scale=1),
}
RIVALS: dict[str, Way] = {
    "otsu": _inkwise(method="otsu", input_dpi=300),
    "sauvola": _inkwise(method="sauvola:w=41,k=0.3", input_dpi=300),
    "isauvola": _inkwise(method="isauvola:w=75,k=0.2", input_dpi=300),
    "bookpipeline": _bookpipeline,
    "paper": _inkwise(search="paper"),
}
ABLATIONS: dict[str, Way] = {
    "no-fitted-candidates": _inkwise(lambda: mock.patch.object(draft, "candidates", _fixed_candidates)),
    "no-despeckling": _inkwise(lambda: mock.patch.object(draft, "candidates", _without_despeckling)),
    "no-accuracy-score": _inkwise(_scored_by_ratio),
    "no-race": _inkwise(lambda: mock.patch.object(race.Race, "run", _in_listed_order)),
    "no-mending": _inkwise(lambda: mock.patch.object(guard, "mended", lambda canvas, plans, slots: plans[0])),
    "no-zones": _inkwise(lambda: mock.patch.object(draft, "distinct_bands", lambda body: [])),
}
WAYS = EFFORTS | RIVALS | ABLATIONS
