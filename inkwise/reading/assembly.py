"""From the chosen texts to a Reading: words with boxes, each once, in reading order."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise

import numpy as np

from inkwise.analysis.order import in_reading_order
from inkwise.geometry.affine import Turn
from inkwise.model.reading import Line, Reading, Word
from inkwise.model.scripts import advance, characters, is_right_to_left, is_unspaced
from inkwise.ocr.direction import reordered
from inkwise.ocr.tesseract.tsv import with_whole_vowels
from inkwise.reading.line_ink import LineInk
from inkwise.reading.text import PageText, ink_of
from inkwise.reading.words import Choice

_OLD_HYPHEN = re.compile(r"(?<=[^\W\d_])[⸗=¬]$")  # black letter's is double
_SAME_PLACE = 0.6  # of the smaller word's box


def assembled(text: PageText, turn: int) -> Reading:
    """Build the page's Reading. `turn` is the clockwise turn that sets the page upright."""
    lines = []
    for _, line in groupby(text.choices, key=lambda choice: choice.among.line.id):
        phrases = groupby(line, key=lambda choice: choice.among.line)
        lines.append(
            _finished([word for part, own in phrases for word in _words(list(own), ink_of(text.table, part))])
        )
    upright = Turn(text.table.canvas.frame, turn)
    found = Reading(lines=tuple(Line(words=tuple(words)) for words in _each_once(lines) if words))
    ordered = in_reading_order(found.mapped(upright.box).lines)
    return ordered.mapped(upright.box_back).model_copy(update={"turn": turn})


def _words(choices: Sequence[Choice], ink: LineInk) -> Iterator[Word]:
    """Yield the words of one line or phrase with their boxes, from the left."""
    pieces = [(choice, *piece) for choice in choices for piece in _pieces(choice)]
    gaps = (
        (end + start) / 2 if is_joined else ink.gap_between(end, start)
        for (*_, end), (_, _, is_joined, start, _) in pairwise(pieces)
    )
    edges = list(accumulate([0, *gaps, 1], max))
    for (choice, text, is_joined, *_), (start, end) in zip(pieces, pairwise(edges), strict=True):
        read = (reordered(piece.text) for piece in choice.among.stretch.pieces) if text == choice.text else ()
        yield Word(
            text=unicodedata.normalize("NFC", reordered(text)),
            box=ink.box(start, end),
            confidence=round(choice.confidence, 3),
            joined=is_joined,
            alternatives=tuple(other for other in dict.fromkeys(read) if other and other != reordered(text)),
        )


def _pieces(choice: Choice) -> Iterator[tuple[str, bool, float, float]]:
    """Yield each word of a choice, whether it joins the one before, and where its end letters are."""
    stretch, text = choice.among.stretch, choice.text
    places = np.interp(
        np.cumsum([0, *map(advance, text)])[:-1],
        [0, max(1, advance(text[:-1]))],
        [stretch.start, stretch.end],
    )
    for run in re.finditer(r"\S+", text):
        units = characters(run[0]) if is_unspaced(run[0]) else [run[0]]
        ends = pairwise(accumulate(map(len, units), initial=run.start()))
        for word, (first, end) in zip(with_whole_vowels(units), ends, strict=True):
            is_joined = first > run.start() or (not first and stretch.is_joined)
            yield word, is_joined, float(places[first]), float(places[end - 1])


def _finished(words: list[Word]) -> list[Word]:
    """Put a line's words in logical order, and turn an old hyphen at its end into a plain one."""
    if is_right_to_left("".join(word.text for word in words)):
        by_script = groupby(words, key=lambda word: word.text.isascii() and word.text.isalpha())
        runs = [list(run) if is_latin else list(run)[::-1] for is_latin, run in by_script]
        words = [word for run in runs[::-1] for word in run]
    return [*words[:-1], words[-1].model_copy(update={"text": _OLD_HYPHEN.sub("-", words[-1].text)})]


def _each_once(lines: Sequence[list[Word]]) -> list[list[Word]]:
    """Drop the duplicates where two lines overlap. The longer and surer reading of each word stays."""
    words = [(number, word) for number, line in enumerate(lines) for word in line]
    numbers = np.array([number for number, _ in words])
    boxes = np.array([word.box for _, word in words]).reshape(-1, 4)
    starts, ends, areas = boxes[:, :2], boxes[:, :2] + boxes[:, 2:], boxes[:, 2:].prod(axis=1)
    merits = np.array([word.confidence * (1 + len(word.text)) for _, word in words])
    is_kept = np.ones(len(words), bool)
    by_top = np.argsort(starts[:, 1], kind="stable")
    tops, tallest = starts[by_top, 1], boxes[:, 3].max(initial=0)
    for index in np.argsort(-merits, kind="stable"):
        if is_kept[index]:
            near = by_top[slice(*np.searchsorted(tops, [starts[index, 1] - tallest, ends[index, 1]]))]
            overlap = np.minimum(ends[near], ends[index]) - np.maximum(starts[near], starts[index])
            is_covered = overlap.clip(0).prod(axis=1) > _SAME_PLACE * areas[near]
            is_duplicate = is_covered & (numbers[near] != numbers[index]) & (merits[near] <= merits[index])
            is_kept[near[is_duplicate]] = False
    kept = iter(is_kept)
    return [[word for word in line if next(kept)] for line in lines]
