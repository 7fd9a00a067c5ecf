"""One base recipe for a whole document, so that the weight of its type doesn't jump between pages."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inkwise.analysis.text_regions import spread_sample
from inkwise.geometry.alignment import Alignment
from inkwise.model.page import Page
from inkwise.options import Options
from inkwise.prepare.resolution import choose_scale
from inkwise.search.candidates import Signs
from inkwise.search.context import Context, Setup
from inkwise.search.cuts import cuts
from inkwise.search.flattening import dewarped
from inkwise.search.language import with_language
from inkwise.search.line_sample import LineSample
from inkwise.search.shaping import with_margin
from inkwise.search.view import PageView

_SLACK = 1.02  # a page's content is measured again once it is upright and level


def content_size(page: Page, options: Options) -> tuple[int, int]:
    """The width and the height that hold what `--crop content` keeps of either of its parts."""
    sizes = [(1, 1)]
    for view in _cut_views(page, options):
        view = dewarped(view, page.pixels, None) if options.dewarp else view
        sizes += [box[2:] for box in [with_margin(view.layout)] if box]
    width, height = np.ceil(_SLACK * np.max(sizes, axis=0)).astype(int).tolist()
    return width, height


def _cut_views(page: Page, options: Options) -> list[PageView]:
    shapes = (Alignment(cut.crop) for cut in cuts(page, None, options))
    return [PageView.cut_from(page.pixels, shape) for shape in shapes]


def choose_uniform(pages: Sequence[Page], options: Options) -> str | None:
    """The recipe to pass to every page as `prefer`. None if the sample pages hold no text."""
    views = ((page, view) for page in pages for view in _cut_views(page, options))
    samples = [
        (page, view, view.layout.body)
        for page, view in views
        if view.layout.body and not view.layout.is_negative
    ]
    if not samples:
        return None
    page, view, body = sorted(samples, key=lambda sample: sample[2].height)[len(samples) // 2]
    options = with_language([page], options)
    setup, scale = Setup(), choose_scale(page, view.layout.survey, options)
    middle = Context(view.canvas, view.layout, scale, options, setup.session(options), setup)
    pooled = replace(body, tones=tuple(tones for *_, body in samples for tones in body.tones))
    recipes = [middle.fitted(one) for one in setup.propose(pooled, Signs(scale))]
    letters = setup.tuning.uniform_letters // len(samples)
    scores = [
        LineSample(replace(middle, canvas=view.canvas, layout=view.layout), spread_sample(body)).accuracies(
            recipes, letters
        )
        for _, view, body in samples
    ]
    return str(recipes[int(np.sum(scores, axis=0).argmax())].but(border=True))
