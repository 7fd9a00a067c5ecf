"""How Tesseract will cut a page's lines for its network, so that a patch is judged as it will be read.

It takes a line in upright boxes, each up to 25 times as long as high, and scales each to one height.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import groupby, pairwise
from typing import NamedTuple

from inkwise.geometry.affine import Turn
from inkwise.model.box import Box
from inkwise.model.segmentation import PageLine
from inkwise.reading.text import PageText, ink_of
from inkwise.reading.words import Choice

_LONGEST, _WIDEST_GAP = 25, 2  # heights of a line


class Placed(NamedTuple):
    choice: Choice
    line: PageLine  # its own part of its line
    box: Box  # around its ink


def pieces(
    text: PageText, upright: Turn, is_wanted: Callable[[Choice], bool]
) -> Iterator[tuple[Placed, Box]]:
    """Yields each word that is wanted, with the box of its piece on the upright page."""
    for _, group in groupby(text.choices, key=lambda choice: choice.among.line.id):
        choices = list(group)
        if choices[0].among.line.is_column or not any(map(is_wanted, choices)):
            continue
        phrases = groupby(choices, key=lambda choice: choice.among.line)
        words = [word for line, own in phrases for word in _placed(text, line, list(own))]
        cut = _cut([upright.box(word.box) for word in words])
        for word in (word for word in words if is_wanted(word.choice)):
            piece = max(cut, key=lambda piece: piece.intersection(upright.box(word.box)).area)
            # A piece with no descender still has room for one.
            yield word, piece.union(upright.box(word.line.box_of(0, 1, 0, word.line.descent)))


def _placed(text: PageText, line: PageLine, choices: Sequence[Choice]) -> Iterator[Placed]:
    ink, stretches = ink_of(text.table, line), [choice.among.stretch for choice in choices]
    cuts = [0, *(ink.gap_between(one.end, other.start) for one, other in pairwise(stretches)), 1]
    reach = 0.7 * line.thickness / line.length
    for choice, stretch, (start, end) in zip(choices, stretches, pairwise(cuts), strict=True):
        start, end = max(start, stretch.start - reach), min(end, stretch.end + reach)
        yield Placed(choice, line.part(start * line.length, end * line.length), ink.box(start, end))


def _cut(words: Sequence[Box]) -> list[Box]:
    height, runs = max(box.h for box in words), [[min(words)]]
    for box in sorted(words)[1:]:
        if box.x - runs[-1][-1].right > _WIDEST_GAP * height or box.right - runs[-1][0].x > _LONGEST * height:
            runs.append([])
        runs[-1].append(box)
    return [reduce(Box.union, run) for run in runs]
