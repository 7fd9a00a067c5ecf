"""The ways that are compared: Inkwise's efforts, its rivals, and Inkwise with one idea removed."""

from collections.abc import Callable
from dataclasses import replace
from statistics import mean
from typing import Any
from unittest.mock import patch

from inkwise.model.page import Page
from inkwise.model.report import BinarizedPage
from inkwise.ocr.tesseract.engine import open_reader
from inkwise.options import Options
from inkwise.pipeline import binarize_page
from inkwise.search.tuning import BUDGETS

Way = Callable[[Page, str], BinarizedPage]


def _inkwise(**options: Any) -> Way:
    return lambda page, lang: binarize_page(page, Options(lang=lang, **options))


def _without_mending(page: Page, lang: str) -> BinarizedPage:
    with patch.dict(BUDGETS, standard=replace(BUDGETS["standard"], mending_rounds=0)):
        return _inkwise()(page, lang)


def _bookpipeline(page: Page, lang: str) -> BinarizedPage:
    """The search of rescribe's bookpipeline: four Sauvola settings, and the highest mean confidence."""

    def confidence(result: BinarizedPage) -> float:
        return mean(
            [word.confidence for word in open_reader("tesserocr", lang).read(result.image).words] or [0]
        )

    window = max(3, page.pixels.shape[1] // 60)
    methods = (f"sauvola:w={window},k={k}" for k in (0.1, 0.2, 0.4, 0.5))
    return max((_inkwise(method=method, input_dpi=300)(page, lang) for method in methods), key=confidence)


EFFORTS: dict[str, Way] = {
    "learned": _inkwise(method="learned"),
    "fast": _inkwise(effort="fast"),
    "fast-text": _inkwise(effort="fast", text="txt"),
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
ABLATIONS: dict[str, Way] = {"no-mending": _without_mending, "tesseract-alone": _inkwise(ocr="tesseract")}
WAYS = EFFORTS | RIVALS | ABLATIONS
