"""The ways that are compared: Inkwise's efforts, its rivals, and Inkwise with one idea removed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from statistics import mean
from typing import Any

import numpy as np

from inkwise.analysis.text_regions import Region
from inkwise.model.binarized import BinarizedPage
from inkwise.model.page import Page
from inkwise.model.reading import Reading
from inkwise.ocr.engines import EngineOpener
from inkwise.ocr.lexicon import Lexicon
from inkwise.options import Options
from inkwise.pipeline import binarize_page
from inkwise.render.methods.classical.otsu import Otsu
from inkwise.render.methods.classical.sauvola import Sauvola
from inkwise.render.methods.learned.method import Learned
from inkwise.render.recipe import Recipe
from inkwise.scoring.accuracy import WordScores
from inkwise.scoring.dictionary_ratio import line_ratio
from inkwise.search.candidates import Signs, candidates
from inkwise.search.context import Setup
from inkwise.search.tuning import Tuning

Way = Callable[[Page, str, EngineOpener], BinarizedPage]


def _inkwise(setup: Setup | None = None, **options: Any) -> Way:
    def run(page: Page, lang: str, open_engine: EngineOpener) -> BinarizedPage:
        return binarize_page(
            page, Options(lang=lang, **options), 1, replace(setup or Setup(), open_engine=open_engine)
        )

    return run


def _with_budget(**changes: Any) -> Tuning:
    return Tuning(budgets={"standard": replace(Tuning().budgets["standard"], **changes)})


def _bookpipeline(page: Page, lang: str, open_engine: EngineOpener) -> BinarizedPage:
    """The search of rescribe's bookpipeline: four Sauvola settings, and the highest mean confidence."""

    def confidence(result: BinarizedPage) -> float:
        words = open_engine("tesserocr", lang, True).read(result.image).words
        return mean([word.confidence for word in words] or [0])

    window = max(3, page.pixels.shape[1] // 60)
    methods = (f"sauvola:w={window},k={k}" for k in (0.1, 0.2, 0.4, 0.5))
    return max(
        (_inkwise(method=method, input_dpi=300)(page, lang, open_engine) for method in methods),
        key=confidence,
    )


def _fixed_candidates(region: Region, signs: Signs) -> list[Recipe]:
    methods = (Sauvola(w=40, k=0.3), Otsu(), *(Sauvola(w=40, k=k) for k in (0.1, 0.2, 0.4, 0.5)))
    return [Recipe(method=method, scale=signs.scale, invert=region.invert) for method in methods]


def _without_the_network(region: Region, signs: Signs) -> list[Recipe]:
    return [recipe for recipe in candidates(region, signs) if not isinstance(recipe.method, Learned)]


def _by_dictionary_ratio(
    readings: Sequence[Reading], lexicon: Lexicon, placed: bool, testimony: Reading | None
) -> list[WordScores]:
    return [
        WordScores(
            line_ratio(one, lexicon), 1, np.array([lexicon.knows(word.text) for word in one.words], float)
        )
        for one in (readings if testimony is None else [*readings, testimony])
    ]


EFFORTS: dict[str, Way] = {
    "learned": _inkwise(method="learned"),
    "fast": _inkwise(effort="fast"),
    "standard": _inkwise(),
    "standard-text": _inkwise(text="txt"),
    "best": _inkwise(effort="best", text="txt"),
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
    "no-fitted-candidates": _inkwise(Setup(propose=_fixed_candidates, propose_patches=lambda *_: [])),
    "no-network": _inkwise(Setup(propose=_without_the_network, propose_patches=lambda *_: [])),
    "no-accuracy-score": _inkwise(Setup(scorer=_by_dictionary_ratio)),
    "no-race": _inkwise(Setup(Tuning(races=False))),
    "no-mending": _inkwise(Setup(_with_budget(mending_rounds=0))),
    "no-witness": _inkwise(ocr="tesseract"),
    "no-zones": _inkwise(Setup(Tuning(bands=False))),
}
WAYS = EFFORTS | RIVALS | ABLATIONS
