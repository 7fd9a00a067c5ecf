"""One base recipe for a whole document, so that the weight of its type doesn't jump between pages."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.readers import open_reader
from inkwise.options import Options
from inkwise.pages.limits import Limits
from inkwise.pages.page import Page
from inkwise.resolution import judge_dpi
from inkwise.search.candidates import Signs, candidates
from inkwise.search.desk import ReadingDesk
from inkwise.search.efforts import BUDGETS
from inkwise.search.race import Race, Track
from inkwise.search.regions import spread_sample
from inkwise.search.scale import auto_scale
from inkwise.search.scene import Scene

_LETTERS = 400  # read with each candidate, over all the sample pages


def choose_uniform(pages: Sequence[Page], options: Options) -> str | None:
    """The recipe to pass to every page as `prefer`. None if the sample pages hold no text."""
    scenes = [Scene.of(page.pixels) for page in pages]
    bodies = [(scene, scene.body) for scene in scenes if scene.body and not scene.is_negative]
    if not bodies:
        return None
    height = median(body.height for _, body in bodies)
    pooled = replace(bodies[0][1], height=height, tones=sum((body.tones for _, body in bodies), ()))
    scale = _scale(pages, scenes, height, options)
    recipes = candidates(pooled, Signs(scale))[: BUDGETS[options.effort].candidates]
    if options.drop_colour:
        recipes = [recipe.but(grey="black") for recipe in recipes]
    desk = ReadingDesk(open_reader(options.reader, options.lang, True))
    lexicon = Lexicon(options.lang, options.words)
    totals = [0.0] * len(recipes)
    for scene, body in bodies:
        race = Race(Track(scene.canvas, desk, lexicon), spread_sample(body))
        scores = race.heat(recipes, race.count_for(_LETTERS // len(bodies)))
        totals = [total + score for total, score in zip(totals, scores, strict=True)]
    return str(recipes[totals.index(max(totals))])


def _scale(pages: Sequence[Page], scenes: Sequence[Scene], height: float, options: Options) -> float:
    dpi = options.input_dpi or pages[0].dpi
    if options.dpi:
        return round(options.dpi / judge_dpi(dpi, scenes[0].survey, max(pages[0].pixels.shape))[0], 6)
    if options.scale != "auto":
        return options.scale
    largest = max((scene.canvas.frame for scene in scenes), key=lambda frame: frame.area)
    return auto_scale(height, largest, dpi, Limits().max_megapixels * 1e6)
