"""Which way up a page is, by reading a few of its lines each way."""

from inkwise.recipes.alignment import turned
from inkwise.recipes.recipe import Turn
from inkwise.search.accuracy import Tally, tally
from inkwise.search.candidates import Signs, candidates
from inkwise.search.desk import ReadingDesk
from inkwise.search.regions import first_lines, spread_sample
from inkwise.search.scene import Scene

_PROBE_LETTERS = 70
_SURELY_UPRIGHT = 0.45
_READABLE = 0.3
_CLEARLY_BETTER = 2.0  # times the accuracy as scanned


def upright_turn(scene: Scene, scale: float, desk: ReadingDesk) -> Turn:
    """The clockwise turn that sets the text upright. In doubt, none."""

    def accuracy(view: Scene, flipped: bool) -> float:
        region = view.body or next(iter(view.panels), None)
        if region is None:
            return 0
        lines = first_lines(spread_sample(region), _PROBE_LETTERS)
        crops = view.canvas.parts(candidates(region, Signs(scale))[0], [line.box for line in lines])
        readings = desk.lines(lines, [turned(crop, 180) for crop in crops] if flipped else crops)
        read = Tally.total([tally([reading], desk.lexicon)[0] for reading in readings])
        # A scrap or two that happen to look like words prove nothing.
        return read.right / max(4, read.read)

    as_scanned = accuracy(scene, False)
    if as_scanned >= _SURELY_UPRIGHT:
        return 0
    sideways = Scene.of(turned(scene.canvas.grey(), 90))
    others: dict[Turn, float] = {180: accuracy(scene, True)}
    # Few lines across a page that has many as scanned: it is not sideways, and two probes are saved.
    if 3 * sideways.survey.letter_count > scene.survey.letter_count:
        others |= {90: accuracy(sideways, False), 270: accuracy(sideways, True)}
    best = max(others, key=others.__getitem__)
    return best if others[best] >= max(_READABLE, _CLEARLY_BETTER * as_scanned) else 0
