"""Mends doubtful words: a misread letter takes the threshold under which its word's best text is likeliest.

So the threshold varies within a word, as the damage does. The pixels always come from a thresholding of the
scan, and a patch may neither drop a sign nor make its word look bold.
"""

import logging
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein

from inkwise.geometry.affine import Turn
from inkwise.imaging.components import Components
from inkwise.imaging.strips import Sampler, Span
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap
from inkwise.model.segmentation import PageLine
from inkwise.ocr.lexicon import tokens
from inkwise.ocr.likelihood import Query, losses
from inkwise.ocr.line_reading import LineReading
from inkwise.ocr.tesseract.engine import TESSERACT
from inkwise.prepare.page import PreparedPage
from inkwise.reading.text import PageText
from inkwise.reading.words import Choice
from inkwise.render.recipe import Plan, Recipe, Zone
from inkwise.search import tuning
from inkwise.search.candidates import FOR_PRINT
from inkwise.search.pieces import pieces

_log = logging.getLogger(__name__)
# The scan's share of the map, and the threshold. The likeliest to mend come first.
_PATCHES = (
    (1, 0.45),
    (0, 0.3),
    (1, 0.6),
    (1, 0.33),
    (0.5, 0.65),
    (0, 0.8),
    (0, 0.15),
    (0.5, 0.35),
    (1, 0.75),
    (1, 0.53),
)
_PADDING = 4  # pixels that Tesseract leaves around a line
_MARGIN = 0.16
_LETTER = 0.5  # type heights to each side of a misread letter
_STOP = 0.006  # a full stop's area, in square type heights
_MOST_NEW_SHAPES = 2  # a dot or an accent may come back; more are a texture's specks
_MOST_WORDS = 1200  # so that the plan has room for their boxes


@dataclass
class _Word:
    text: str
    level: PageLine  # the word as Tesseract cuts it out
    box: Box  # that holds every strip of it
    samplers: tuple[Sampler, Sampler]  # of that strip, and of one along its own line
    base: Bitmap  # within that box
    pixels: Bitmap  # as mended so far
    own: Box  # around its ink, as high as its line
    loss: float = 0  # of its text, on the first strip
    reading: LineReading | None = None
    tried: list[float] = field(default_factory=list)  # places along it


def mended(page: PreparedPage, plan: Plan, text: PageText) -> Plan:
    """Adds a `mend` zone for each threshold that makes some doubtful word likelier."""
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
    """Collects the words that are worth mending, but for those in a zone."""
    bitmap, words, frame = page.canvas.render(plan), [], page.canvas.frame
    zones = [box for zone in plan.zones if zone.role != "mend" for box in zone.boxes]
    height, upright = page.session.recognizer(TESSERACT).height, Turn(frame, page.way.turn)
    for placed, piece in pieces(text, upright, _is_doubtful):
        choice, line, own = placed
        room, word = _PADDING / page.scale, upright.box(own)
        ends = np.array([(word.x - room, piece.bottom), (word.right + room, piece.bottom)], float)
        level = PageLine(line.id, upright.points_back(ends), piece.h + room, room)
        box = level.box.union(line.box).grown(0.3 * line.thickness, 0.3 * line.thickness).intersection(frame)
        if box.area and not any(own.intersection(zone).area for zone in zones):
            samplers = (
                Sampler(level, Span.of(level), height, page.scale),
                Sampler(line, Span.of(line, _MARGIN), height, page.scale),
            )
            pixels = bitmap[box.scaled(page.scale).slices].copy()
            words.append(
                _Word(
                    choice.text,
                    level,
                    box,
                    samplers,
                    pixels,
                    pixels,
                    line.box.grown(0.1 * line.thickness, 0.1 * line.thickness),
                )
            )
    return words[:_MOST_WORDS]


def _is_doubtful(choice: Choice) -> bool:
    """Whether a word's text is fairly sure, Tesseract can write it, and it is unlikely on the bitmap."""
    among, text = choice.among, choice.text
    for source, loss in zip(among.sources, among.losses[among.texts.index(text)], strict=True):
        if (
            isinstance(source.view, Plan)
            and loss > tuning.DOUBTFUL_LOSS / 2
            and choice.legibility >= tuning.SURE_ENOUGH
        ):
            alphabet = source.reading.alphabet
            return bool(tokens(text)) and alphabet.writes(text) and (alphabet.has_long_s or "ſ" not in text)
    return False


def _read(
    page: PreparedPage, versions: Sequence[tuple[_Word, Bitmap]], strip: int
) -> tuple[list[LineReading], Array]:
    strips = [word.samplers[strip].take(pixels, word.box.scaled(page.scale)[:2]) for word, pixels in versions]
    readings = page.session.read(TESSERACT, strips)
    return readings, losses(
        [Query(one, word.text) for (word, _), one in zip(versions, readings, strict=True)]
    )


def _round(page: PreparedPage, words: Sequence[_Word], recipes: Sequence[Recipe]) -> dict[Recipe, list[Box]]:
    """Tries every recipe on each word's worst letter, and keeps the best if both of its strips gain."""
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
    """Finds the box of the next misread or unsure letter to try. It is empty if all were tried."""
    assert word.reading is not None
    line, letters, places = word.level, word.reading.letters, word.reading.places * word.level.length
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
    return line.box_of(start, end, -line.ascent, line.descent).intersection(word.own).intersection(word.box)


def keeps_its_look(pixels: Bitmap, base: Bitmap, height: float) -> bool:
    """Whether a patch drops no sign, adds few specks and keeps the strokes' weight. OCR ignores all three."""
    changed = Box(*cv2.boundingRect(cv2.bitwise_xor(pixels, base))).grown(0.2 * height, 0.2 * height)
    new, old = (image[changed.intersection(Box.of(base)).slices] for image in (pixels, base))
    before, after = (Components(cv2.bitwise_not(image)) for image in (old, new))
    is_gone = (before.overlap(new == 0) < 0.3 * before.area) & (before.area >= _STOP * height**2)
    if is_gone.any() or np.count_nonzero(after.overlap(old == 0)[1:] == 0) > _MOST_NEW_SHAPES:
        return False
    # A stroke that is made whole adds ink but no width. A gap that is closed does the opposite.
    return bool(abs(_weight(new) / _weight(old) - 1).min() <= tuning.EVEN_WEIGHT)


def _weight(bitmap: Bitmap) -> Array:
    """Measures the ink's area, and its area over its outline, which grows with the strokes' width."""
    outline = np.count_nonzero(bitmap[1:] != bitmap[:-1]) + np.count_nonzero(bitmap[:, 1:] != bitmap[:, :-1])
    area = 1 + bitmap.size - np.count_nonzero(bitmap)
    return np.array([area, area / (1 + outline)])
