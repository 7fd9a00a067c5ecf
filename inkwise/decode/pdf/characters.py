"""A PDF page's characters, and their logical order in a line with Arabic or Hebrew.

PDFium's own order for such a line depends on how its writer stored it: it reverses words, swaps brackets and
breaks the line at a vowel mark. So the order is worked out from the characters' places.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import median
from typing import NamedTuple

from inkwise.decode.pdf.visibility import Glyph
from inkwise.model.scripts import has_right_to_left

_NARROWEST_SPACE = 0.2  # of the type's size
_SAME_LEVEL = 0.5
_BRACKETS = {char: pair for pair in ("()", "[]", "{}") for char in pair}

# One letter for each bidirectional class: right to left, left to right, digit, and the signs of a number.
_KINDS = {"R": "R", "AL": "R", "L": "L", "EN": "D", "AN": "D", "CS": "S", "ES": "S", "ET": "T"}
_FORWARD_RUN = re.compile(r"L(?:[^R]*[LD])?|D(?:S?D)*T?")
_BACKWARD_RUN = re.compile(r"R(?:[^L]*R)?")


class Place(NamedTuple):
    """In points, along the line from its left end and across it."""

    pen: float  # shared by the characters of one glyph
    start: float
    end: float
    level: float
    size: float

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


class Character(NamedTuple):
    text: str
    glyph: Glyph | None = None  # None for white space, and for what can't be seen whatever lies around it
    font: int = 0
    is_mapped: bool = True  # whether its font gives it a meaning
    is_embedded: bool = True
    missing_font: str | None = None
    place: Place = Place(0, 0, 0, 0, 0)


def logical_lines(found: Sequence[Character]) -> Iterator[list[Character]]:
    """The page's lines, each in the order in which it would be typed."""
    lines: list[list[Character]] = []
    for is_break, run in groupby(found, lambda each: each.text in "\r\n"):
        if is_break:
            continue
        line = list(run)
        if lines and _continues(lines[-1], line):
            lines[-1] += line
        else:
            lines.append(line)
    return (_reordered(line) if has_right_to_left(_text(line)) else line for line in lines)


def _text(line: Sequence[Character]) -> str:
    return "".join(each.text for each in line)


def _continues(line: Sequence[Character], other: Sequence[Character]) -> bool:
    """Whether they are two pieces of one right-to-left line."""
    if not (has_right_to_left(_text(line)) and has_right_to_left(_text(other))):
        return False
    one, two = ([each.place for each in some if each.glyph] for some in (line, other))
    rise = median(place.level for place in one) - median(place.level for place in two)
    gap = max(min(one).pen, min(two).pen) - min(max(one).end, max(two).end)
    return abs(rise) < _SAME_LEVEL * one[0].size and gap < one[0].size


def _reordered(line: Sequence[Character]) -> list[Character]:
    clusters = _from_left_to_right(line)
    kinds = "".join(_KINDS.get(unicodedata.bidirectional(cluster[0].text), " ") for cluster in clusters)
    whole = [(0, len(kinds))] if _runs_from_the_right(kinds) else []
    for start, end in whole or [run.span() for run in _BACKWARD_RUN.finditer(kinds)]:
        for run in _FORWARD_RUN.finditer(kinds, start, end):  # reversed twice, so that it stays as it is
            clusters[run.start() : run.end()] = clusters[run.start() : run.end()][::-1]
        clusters[start:end] = clusters[start:end][::-1]
    characters = (each for cluster in clusters for each in cluster)
    words = (list(word) for _, word in groupby(characters, lambda each: each.text == " "))
    return [each for word in words for each in _with_facing_brackets(word)]


def _runs_from_the_right(kinds: str) -> bool:
    """By most of its letters. It takes three quarters if the line starts and ends in the other direction."""
    letters = re.sub("[^RL]", "", kinds)
    return 4 * letters.count("R") > (1 + (letters[:1] + letters[-1:]).count("L")) * len(letters)


def _from_left_to_right(line: Sequence[Character]) -> list[list[Character]]:
    """Each letter with its marks, and a space in each gap. PDFium's own spaces have no width and no place."""
    marks = [each for each in line if unicodedata.category(each.text) == "Mn"]
    spacing = (c for c in line if unicodedata.category(c.text) != "Mn" and c.place.end > c.place.start)
    # A ligature's letters may share one box, and PDFium then lists them from the left.
    clusters = [[each] for each in sorted(spacing, key=lambda each: (each.place.pen, each.place.middle))]
    for mark in marks if clusters else ():
        pen, middle = mark.place.pen, mark.place.middle
        min(clusters, key=lambda c: (c[0].place.pen != pen, abs(c[0].place.middle - middle))).append(mark)
    spaced: list[list[Character]] = []
    reach = float("inf")
    for cluster in clusters:
        place, end = cluster[0].place, max(each.place.end for each in cluster)
        if min(place.pen, place.start) - reach > _NARROWEST_SPACE * place.size:
            spaced.append([Character(" ")])
        reach = max(reach, end) if spaced else end
        spaced.append(cluster if cluster[0].glyph else [Character(" ")])
    return spaced


def _with_facing_brackets(word: Sequence[Character]) -> Iterator[Character]:
    """Writers differ on whether a bracket is stored mirrored, so its place in the word decides."""
    letters = [at for at, each in enumerate(word) if each.text.isalnum()]
    for at, each in enumerate(word):
        if each.text in _BRACKETS and letters and not letters[0] < at < letters[-1]:
            each = each._replace(text=_BRACKETS[each.text][at > letters[0]])
        yield each
