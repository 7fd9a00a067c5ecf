"""Recognition driven thresholding: Rangoni, Shafait and Breuel, "OCR based thresholding", MVA 2009."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from inkwise.analysis.blank import is_blank
from inkwise.analysis.rast import find_lines
from inkwise.geometry.affine import Scale, Turn, enlarged, turned
from inkwise.imaging.colour import GreyMode
from inkwise.model.box import Box
from inkwise.model.pixels import Bitmap, Grey
from inkwise.model.reading import Reading
from inkwise.model.report import Trial
from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.session import OcrSession
from inkwise.ocr.tesseract.engine import open_reader
from inkwise.ocr.tesseract.reader import Extent
from inkwise.options import Options
from inkwise.prepare.page import PreparedPage
from inkwise.reading.dictionary_ratio import line_ratio
from inkwise.render.detectors import smear_detector
from inkwise.render.detectors.survey import Survey, survey
from inkwise.render.detectors.text_line import TextLine
from inkwise.render.methods.classical.local_statistics import mean_and_deviation, thresholded
from inkwise.render.methods.classical.midrange import Midrange
from inkwise.render.methods.classical.otsu import Otsu
from inkwise.render.methods.classical.sauvola import Sauvola
from inkwise.render.methods.method import Method
from inkwise.render.recipe import Plan, Recipe
from inkwise.search.decision import Decision

FALLBACK = Sauvola(w=40, k=0.3)  # the paper's setting for "a large range of applications"


class _Scorer:
    """Scores a bitmap by the dictionary ratio of the sample lines, or with `paper-page` of the whole page."""

    def __init__(self, page: PreparedPage, grey: Grey) -> None:
        options = page.options
        self.lines = _sample_lines(grey, survey(grey), options.lines)
        self.is_whole = options.search == "paper-page" or not self.lines
        self.boxes = [Box.of(grey)] if self.is_whole else [line.box for line in self.lines]
        # With its own dictionary, Tesseract would correct the very errors that the score counts.
        self._reader, self.session = open_reader(options.reader, options.lang, False), page.session
        self._readings: dict[tuple[bytes, tuple[int, ...]], Reading] = {}

    def score(self, crops: list[Bitmap]) -> float:
        if self.is_whole:
            return line_ratio(self._read(crops[0], "page"), self.session.lexicon)
        level = (line.levelled(crop) for line, crop in zip(self.lines, crops, strict=True))
        framed = (np.pad(crop, max(4, len(crop) // 5), constant_values=255) for crop in level)
        ratios = [line_ratio(self._read(crop, "line"), self.session.lexicon) for crop in framed]
        return sum(ratios) / len(ratios)

    def _read(self, bitmap: Bitmap, extent: Extent) -> Reading:
        """Read a bitmap, once for equal ones. A blank one is skipped, since Tesseract finds words there."""
        key = hashlib.blake2b(bitmap.tobytes()).digest(), bitmap.shape
        if key not in self._readings:
            self._readings[key] = (
                self._reader.read(bitmap, extent) if bitmap.min() < bitmap.max() else Reading()
            )
            self.session.versions[self._reader.name] = self._reader.version
        return self._readings[key]


def judged(page: PreparedPage, decision: Decision) -> Decision:
    """Return the decision with the score that its plan would have had as a trial."""
    images = page.canvas.scan.grey(), page.canvas.render(decision.plan)
    grey, bitmap = (turned(image, page.way.turn) for image in images)
    scorer = _Scorer(page, enlarged(grey, page.scale, page.shape.exact))
    ratio = scorer.score([bitmap[box.slices] for box in scorer.boxes])
    return _scored(decision, round(ratio, 6), page.session.lexicon)


def search(page: PreparedPage) -> Decision:
    options, scale, lexicon = page.options, page.scale, page.session.lexicon
    mode: GreyMode = "black" if options.drop_colour else "luma"
    scaled = Scale(page.canvas.frame, scale, page.shape.exact)
    scaling = scaled.then(Turn(scaled.frame, page.way.turn))
    grey = scaling.pixels(page.canvas.scan.grey(mode))
    scorer = _Scorer(page, grey)
    if not scorer.lines:
        blank = ("blank",) if is_blank(grey) else ()
        decision = Decision(Plan(base=Recipe(method=FALLBACK)), flags=(*blank, "no_text"))
    else:
        ratios = _sweep(grey, scorer.boxes, options, scorer.session, scorer.score)
        decision = _decision(ratios, [] if scorer.is_whole else scorer.boxes, lexicon)
    decision = replace(decision, plan=decision.plan.with_base(grey=mode, scale=scale))
    return decision.mapped(scaling.box_back)


def _sample_lines(grey: Grey, found: Survey, count: int) -> list[TextLine]:
    """RAST's best lines, or on a textured ground the text detector's."""
    if lines := find_lines(found.letters, found.height, Box.of(grey), count):
        return lines
    return [TextLine(box) for box in sorted(smear_detector.detect(grey), key=lambda box: -box.w)[:count]]


def _sweep(
    grey: Grey,
    boxes: Sequence[Box],
    options: Options,
    session: OcrSession,
    score: Callable[[list[Bitmap]], float],
) -> dict[Method, float]:
    """Every trial's score, in the order that breaks ties."""

    def try_window(w: int) -> list[tuple[Method, float]]:
        return [(method, score(crops)) for method, crops in _sauvola_crops(grey, boxes, w, options.grid_k)]

    def try_global(method: Method) -> tuple[Method, float]:
        bitmap = method.apply(grey)
        return method, score([bitmap[box.slices] for box in boxes])

    local = [trial for window in session.each(try_window, sorted(set(options.grid_w))) for trial in window]
    return dict(local + session.each(try_global, (Otsu(), Midrange())))


def _sauvola_crops(
    grey: Grey, boxes: Sequence[Box], w: int, biases: Sequence[float]
) -> Iterator[tuple[Method, list[Bitmap]]]:
    """Yield Sauvola's bitmaps of the boxes for each k. They share one window's mean and deviation."""
    statistics = []
    for box in boxes:
        frame = box.grown(w // 2, w // 2).intersection(Box.of(grey))
        inner = box.moved(-frame.x, -frame.y).slices
        statistics.append([plane[inner] for plane in mean_and_deviation(grey[frame.slices], w)])
    for k in sorted(set(biases)):
        method = Sauvola(w=w, k=k)
        pairs = zip(boxes, statistics, strict=True)
        yield method, [thresholded(grey[box.slices], method.threshold(*planes)) for box, planes in pairs]


def _decision(ratios: dict[Method, float], lines: list[Box], lexicon: Lexicon) -> Decision:
    scores = {method: round(ratio, 6) for method, ratio in ratios.items()}
    winner = max(scores, key=scores.__getitem__)  # the first of equals
    trials = tuple(
        Trial(
            recipe=str(method),
            score=score,
            w=method.w if isinstance(method, Sauvola) else None,
            k=method.k if isinstance(method, Sauvola) else None,
            stage="lines" if lines else "page",
            lines=len(lines),
        )
        for method, score in scores.items()
    )
    # With no word under any setting, the tie would go to the noisiest one.
    plan = Plan(base=Recipe(method=winner if scores[winner] else FALLBACK))
    return _scored(Decision(plan, trials=trials, sample_lines=tuple(lines)), scores[winner], lexicon)


def _scored(decision: Decision, ratio: float, lexicon: Lexicon) -> Decision:
    return replace(
        decision,
        score=ratio,
        score_kind="dictionary_ratio" if lexicon.tags else "confident_ratio",
        dictionary_ratio=ratio if lexicon.tags else None,
    ).flagged(unreadable=not ratio)
