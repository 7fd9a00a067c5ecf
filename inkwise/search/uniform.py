"""One base recipe for a whole document, so that the weight of its type doesn't jump between pages."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inkwise.layout.page_layout import PageLayout
from inkwise.layout.regions import spread_sample
from inkwise.model.page import Page
from inkwise.ocr.session import OcrSession
from inkwise.options import Options
from inkwise.resolution import choose_scale
from inkwise.search.candidates import Signs, candidates
from inkwise.search.efforts import BUDGETS
from inkwise.search.race import Race

_LETTERS = 400  # read with each candidate, over all the sample pages


def choose_uniform(pages: Sequence[Page], options: Options) -> str | None:
    """The recipe to pass to every page as `prefer`. None if the sample pages hold no text."""
    scenes = ((page, PageLayout.of(page.pixels)) for page in pages)
    samples = [(page, scene, scene.body) for page, scene in scenes if scene.body and not scene.is_negative]
    if not samples:
        return None
    page, scene, body = sorted(samples, key=lambda sample: sample[2].height)[len(samples) // 2]
    pooled = replace(body, tones=tuple(tones for *_, body in samples for tones in body.tones))
    recipes = candidates(pooled, Signs(choose_scale(page, scene.survey, options)))
    grey = "black" if options.drop_colour else "luma"
    recipes = [recipe.but(grey=grey) for recipe in recipes[: BUDGETS[options.effort].candidates]]
    desk = OcrSession.open(options)
    scores = [
        Race(scene.canvas, desk, spread_sample(body)).heat(recipes, _LETTERS // len(samples))
        for _, scene, body in samples
    ]
    return str(recipes[int(np.sum(scores, axis=0).argmax())].but(border=True))
