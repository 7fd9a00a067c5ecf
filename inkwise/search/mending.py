"""Mends doubtful words: a misread letter takes the threshold under which its word's best text is likeliest.

So the threshold varies within a word, as the damage does. The pixels always come from a thresholding of the
scan, and a patch may neither drop a sign nor make its word look bold.
"""

import logging
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.imaging.strips import Sampler, Span
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap
from inkwise.model.segmentation import PageLine
from inkwise.ocr.likelihood import Query, losses
from inkwise.ocr.line_reading import LineReading
from inkwise.ocr.tesseract.engine import TESSERACT
from inkwise.prepare.page import PreparedPage
from inkwise.reading.text import PageText, ink_of
from inkwise.reading.words import Choice
from inkwise.render.recipe import Plan, Recipe, Zone
from inkwise.search import tuning
from inkwise.search.candidates import FOR_PRINT

_log = logging.getLogger(__name__)
# The scan's share of the map, and the threshold. The likeliest to mend come first.
_PATCHES = (
    (1, 0.45),
    (1, 0.65),
    (0, 0.2),
    (0, 0.8),
    (0.5, 0.35),
    (1, 0.55),
    (1, 0.35),
    (0.5, 0.65),
    (1, 0.75),
    (0, 0.35),
)
_MARGINS = 0.1, 0.2  # Tesseract may cut a line out tightly or loosely, and a patch must hold for both
_LETTER = 0.5  # type heights to each side of a misread letter
_NEAR, _STOP = 0.06, 0.006  # a distance in type heights, and a full stop's area in their square
_MOST_WORDS = 1200  # so that the plan has room for their boxes


@dataclass
class _Word:
    line: PageLine  # its own part of its line
    text: str
    box: Box  # that holds every strip of it
    pixels: Bitmap  # within that box, as mended so far
    samplers: list[Sampler]
    base: Bitmap
    loss: float = 0  # of its text, under the first margin
    reading: LineReading | None = None
    tried: list[float] = field(default_factory=list)  # places along it


def mended(page: PreparedPage, plan: Plan, text: PageText) -> Plan:
    """`text` was read on that plan."""
    budget, network = tuning.BUDGETS[page.options.effort], page.fitted(FOR_PRINT.but(invert=plan.base.invert))
    if not budget.mending_rounds or getattr(plan.base.method, "outline", None):  # handwriting keeps its look
        return plan
    recipes = [
        network.but(mix=mix, method=network.method.model_copy(update={"t": t}))
        for mix, t in _PATCHES[: budget.patches]
    ]
    words = _doubtful(page, plan, text)
    for word, reading, loss in zip(
        words, *_read(page, [(word, word.pixels) for word in words], 0), strict=True
    ):
        word.reading, word.loss = reading, loss
    for _ in range(budget.mending_rounds):
        words = [word for word in words if word.loss > tuning.DOUBTFUL_LOSS]
        boxes = _round(page, words, recipes)
        _log.debug("of %d doubtful words, %d are patched", len(words), sum(map(len, boxes.values())))
        plan = plan.with_zones(*(Zone.of("mend", recipe, *own) for recipe, own in boxes.items()))
    return plan


def _doubtful(page: PreparedPage, plan: Plan, text: PageText) -> list[_Word]:
    """The words whose text is fairly sure, but unlikely on the bitmap. Those in a zone are left alone."""
    bitmap, words, frame = page.canvas.render(plan), [], page.canvas.frame
    zones = [box for zone in plan.zones for box in zone.boxes]
    for choice, line in _with_their_lines(text, plan):
        box = line.box.grown(0.4 * line.thickness, 0.4 * line.thickness).intersection(frame)
        if box.area and not any(box.intersection(zone).area for zone in zones):
            height = page.session.recognizer(TESSERACT, line.is_column).height
            samplers = [Sampler(line, Span.of(line, margin), height, page.scale) for margin in _MARGINS]
            pixels = bitmap[box.scaled(page.scale).slices].copy()
            words.append(_Word(line, choice.text, box, pixels, samplers, pixels))
    return words[:_MOST_WORDS]


def _with_their_lines(text: PageText, plan: Plan) -> Iterator[tuple[Choice, PageLine]]:
    for line, group in groupby(text.choices, key=lambda choice: choice.among.line):
        choices = list(group)
        if not line.is_column and any(_is_doubtful(choice, plan) for choice in choices):
            ink, stretches = ink_of(text.table, line), [choice.among.stretch for choice in choices]
            cuts = [0, *(ink.gap_between(one.end, other.start) for one, other in pairwise(stretches)), 1]
            for choice, (start, end) in zip(choices, pairwise(cuts), strict=True):
                if _is_doubtful(choice, plan):
                    stretch, reach = choice.among.stretch, 0.7 * line.thickness / line.length
                    start, end = max(start, stretch.start - reach), min(end, stretch.end + reach)
                    yield choice, line.part(start * line.length, end * line.length)


def _is_doubtful(choice: Choice, plan: Plan) -> bool:
    """A letter that Tesseract can't write is beyond mending."""
    among = choice.among
    for source, loss in zip(among.sources, among.losses[among.texts.index(choice.text)], strict=True):
        if source.view == plan and choice.confidence >= tuning.SURE_ENOUGH and loss > tuning.DOUBTFUL_LOSS:
            alphabet = source.reading.alphabet
            return alphabet.writes(choice.text) and (alphabet.has_long_s or "ſ" not in choice.text)
    return False


def _read(
    page: PreparedPage, versions: Sequence[tuple[_Word, Bitmap]], margin: int
) -> tuple[list[LineReading], Array]:
    strips = [
        word.samplers[margin].take(pixels, word.box.scaled(page.scale)[:2]) for word, pixels in versions
    ]
    readings = page.session.read(TESSERACT, strips)
    return readings, losses(
        [Query(one, word.text) for (word, _), one in zip(versions, readings, strict=True)]
    )


def _round(page: PreparedPage, words: Sequence[_Word], recipes: Sequence[Recipe]) -> dict[Recipe, list[Box]]:
    """Each word's worst letter tries every recipe, and keeps the best if that gains under both margins."""
    height = page.size.height * page.scale
    letters = [(word, box) for word in words if (box := _worst_letter(word, page.size.height)).area]
    offers: list[tuple[_Word, Bitmap, Recipe, Box]] = []
    seen = {(id(word), word.pixels.tobytes()) for word, _ in letters}
    for recipe in recipes:
        for (word, box), patch in zip(
            letters, page.canvas.parts(recipe, [box for _, box in letters]), strict=True
        ):
            pixels, origin = word.pixels.copy(), word.box.scaled(page.scale)
            target = pixels[box.scaled(page.scale).moved(-origin.x, -origin.y).slices]
            if target.shape == patch.shape:
                target[:] = patch
            if (id(word), pixels.tobytes()) not in seen and keeps_its_look(pixels, word.base, height):
                seen.add((id(word), pixels.tobytes()))
                offers.append((word, pixels, recipe, box))
    readings, first = _read(page, [offer[:2] for offer in offers], 0)
    best: dict[int, int] = {}
    for index in np.argsort(first, kind="stable").tolist():
        if first[index] < offers[index][0].loss - tuning.LEAST_GAIN:
            best.setdefault(id(offers[index][0]), index)
    boxes, chosen = defaultdict(list), sorted(best.values())
    pairs = [
        version
        for word, pixels, *_ in map(offers.__getitem__, chosen)
        for version in ((word, word.pixels), (word, pixels))
    ]
    for index, (before, after) in zip(chosen, _read(page, pairs, 1)[1].reshape(-1, 2), strict=True):
        word, pixels, recipe, box = offers[index]
        if after < before:
            word.pixels, word.loss, word.reading, word.tried = (
                pixels,
                first[index],
                readings[index],
                word.tried[-1:],
            )
            boxes[recipe].append(box)
    return boxes


def _worst_letter(word: _Word, height: float) -> Box:
    """The box around the misread letters, or the least sure one, that were not tried yet. It may be empty."""
    assert word.reading is not None
    line, letters, places = word.line, word.reading.letters, word.reading.places * word.line.length
    middles = [float(places[letter.first : letter.last + 1].mean()) for letter in letters]
    gaps = [sum(pair) / 2 for pair in pairwise([0, *middles, line.length])]
    wrong = [
        gaps[edit.src_pos] if edit.tag == "insert" else middles[edit.src_pos]
        for edit in Levenshtein.editops(word.reading.text, word.text)
    ]
    unsure = [
        middles[index] for index in np.argsort([letter.confidence for letter in letters], kind="stable")
    ]
    fresh = [
        place
        for place in (*wrong, *unsure[:2])
        if all(abs(place - old) > _LETTER * height for old in word.tried)
    ]
    if not fresh:
        return Box(0, 0, 0, 0)
    near = [place for place in (fresh[0], *wrong) if abs(place - fresh[0]) < 2 * _LETTER * height]
    word.tried.append(fresh[0])
    start, end = max(0, min(near) - _LETTER * height), min(line.length, max(near) + _LETTER * height)
    return line.box_of(start, end, -1.1 * line.ascent, 1.1 * line.descent).intersection(word.box)


def keeps_its_look(pixels: Bitmap, base: Bitmap, height: float) -> bool:
    """OCR doesn't miss a minus or a decimal point, and doesn't mind a word in bold. A reader does."""
    changed = Box(*cv2.boundingRect(cv2.bitwise_xor(pixels, base))).grown(0.2 * height, 0.2 * height)
    new, old = (image[changed.intersection(Box.of(base)).slices] for image in (pixels, base))
    dropped = cv2.bitwise_and(cv2.bitwise_not(old), cv2.erode(new, square(2 * _NEAR * height)))
    if dropped.any():
        shapes = Components(cv2.bitwise_not(old))
        is_gone = shapes.overlap(new == 0) < 0.3 * shapes.area
        if (is_gone & (shapes.area >= _STOP * height**2)).any():
            return False
    return abs(_stroke_width(new) / _stroke_width(old) - 1) <= tuning.EVEN_WEIGHT


def _stroke_width(bitmap: Bitmap) -> float:
    """In proportion: the ink's area over its outline."""
    outline = np.count_nonzero(bitmap[1:] != bitmap[:-1]) + np.count_nonzero(bitmap[:, 1:] != bitmap[:, :-1])
    return (1 + bitmap.size - np.count_nonzero(bitmap)) / (1 + outline)
