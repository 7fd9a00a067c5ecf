"""Which way up a page is, by reading a few of its lines each way."""

from inkwise.geometry.transforms import turned
from inkwise.layout.page_layout import PageLayout
from inkwise.layout.regions import first_lines, spread_sample
from inkwise.ocr.session import OcrSession
from inkwise.recipes.recipe import Turn
from inkwise.scoring.accuracy import legibility
from inkwise.search.candidates import Signs, candidates

_PROBE_LETTERS = 70
# Legibilities.
_SURELY_UPRIGHT = 0.35
_READABLE = 0.27
_CLEARLY_BETTER = 2.5  # times that as scanned


def upright_turn(scene: PageLayout, scale: float, desk: OcrSession) -> Turn:
    """The clockwise turn that sets the text upright. In doubt, none."""

    def probe(view: PageLayout, flipped: bool) -> float:
        region = view.body or next(iter(view.panels), None)
        if region is None:
            return 0
        lines = first_lines(spread_sample(region), _PROBE_LETTERS)
        crops = view.canvas.parts(candidates(region, Signs(scale))[0], [line.box for line in lines])
        return legibility(desk.lines(lines, [turned(crop, 180) for crop in crops] if flipped else crops))

    as_scanned = probe(scene, False)
    if as_scanned >= _SURELY_UPRIGHT:
        return 0
    sideways = PageLayout.of(turned(scene.canvas.grey(), 90))
    others: dict[Turn, float] = {180: probe(scene, True)}
    # Few lines across a page that has many as scanned: it is not sideways, and two probes are saved.
    if 3 * sideways.survey.letter_count > scene.survey.letter_count:
        others |= {90: probe(sideways, False), 270: probe(sideways, True)}
    best = max(others, key=others.__getitem__)
    return best if others[best] >= max(_READABLE, _CLEARLY_BETTER * as_scanned) else 0
