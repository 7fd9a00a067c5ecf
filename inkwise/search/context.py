"""What the search is composed of, and what its stages share about one page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from inkwise.analysis.page_layout import PageLayout
from inkwise.analysis.text_regions import Region
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading
from inkwise.ocr.engines import EngineOpener, open_engine
from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.ppocr.languages import reads
from inkwise.ocr.session import OcrSession
from inkwise.options import Options
from inkwise.render.canvas import Canvas
from inkwise.render.methods.learned.method import Learned
from inkwise.render.recipe import Recipe
from inkwise.scoring.accuracy import Scorer, WordScores, score_words
from inkwise.search.candidates import Signs, candidates, for_patches
from inkwise.search.tuning import Budget, Tuning


@dataclass(frozen=True)
class Setup:
    """The parts that a benchmark or a test may exchange."""

    tuning: Tuning = field(default_factory=Tuning)
    propose: Callable[[Region, Signs], list[Recipe]] = candidates
    propose_patches: Callable[[Region, float], list[Recipe]] = for_patches
    scorer: Scorer = score_words
    open_engine: EngineOpener = open_engine

    def session(self, options: Options, threads: int = 1, dictionary: bool = True) -> OcrSession:
        has_witness = options.ocr == "auto" and reads(options.lang)
        return OcrSession(
            lambda: self.open_engine(options.reader, options.lang, dictionary),
            lambda: Lexicon(options.lang, options.words, options.edit_distance),
            threads,
            (lambda: self.open_engine("ppocr", options.lang, False)) if has_witness else None,
        )


@dataclass(frozen=True)
class Context:
    """One page, upright. Every box in the search is in the canvas's pixels, before scaling."""

    canvas: Canvas
    layout: PageLayout
    scale: float
    options: Options
    session: OcrSession
    setup: Setup

    @property
    def tuning(self) -> Tuning:
        return self.setup.tuning

    @property
    def budget(self) -> Budget:
        return self.tuning.budgets[self.options.effort]

    def fitted(self, recipe: Recipe) -> Recipe:
        """At the page's scale, and without colour if the options say so."""
        if isinstance(recipe.method, Learned):
            recipe = recipe.but(method=recipe.method.for_type(self.scale * self.layout.survey.height))
        return recipe.but(scale=self.scale, grey="black" if self.options.drop_colour else recipe.grey)

    @property
    def raw_pixels(self) -> Array:
        """The scan, as OCR reads it for comparison."""
        return self.canvas.scan.grey("black") if self.options.drop_colour else self.canvas.scan.pixels

    def score_words(
        self, readings: Sequence[Reading], placed: bool = True, testimony: Reading | None = None
    ) -> list[WordScores]:
        return self.setup.scorer(readings, self.session.lexicon, placed, testimony)
