"""Phrases: the words of a line in one column, or of one cell. And which of them are running text."""

import re
from dataclasses import dataclass
from functools import cached_property
from statistics import median

import numpy as np

from inkwise.analysis.order.gaps import FLUSH, SAME_ROW, cut_and_joined
from inkwise.analysis.order.level import Place
from inkwise.model.reading import Line
from inkwise.model.scripts import advance

# Lengths are in sizes of type.
_WIDEST_PITCH = 3.3
SENTENCE_END = re.compile(r"[.!?:。！？؟][\"'”’“»«)」』]*$")
_GOES_ON = re.compile(r"[^\W\d][-‐¬⸗=,]$")


@dataclass(eq=False)
class Phrase:
    places: list[Place]  # from the left
    is_sideways: bool = False
    before: "Phrase | None" = None  # the line above, if its sentence runs on in this one
    after: "Phrase | None" = None
    column: int = 0  # of its table

    def __post_init__(self) -> None:
        self.left = min(place.left for place in self.places)
        self.right = max(place.right for place in self.places)
        self.y = median(place.y for place in self.places)
        self.size = median(place.size for place in self.places)

    @property
    def width(self) -> float:
        return self.right - self.left

    @cached_property
    def core(self) -> tuple[float, float]:
        """Its left and right ends, less what may hang into a gutter."""
        overhang = min(max(0.4 * self.size, self.width / 12), 3 * self.size, self.width / 3)
        return self.left + overhang, self.right - overhang

    @property
    def bulk(self) -> float:
        """How large its type looks: capitals are wide, and descenders make a line tall."""
        inked = sum(place.right - place.left for place in self.places)
        return float(np.sqrt(self.size * inked / advance(self.text.replace(" ", ""))))

    @property
    def top(self) -> float:
        return self.y - self.size / 2

    @property
    def bottom(self) -> float:
        return self.y + self.size / 2

    @cached_property
    def text(self) -> str:
        return Line(words=tuple(word for place in self.places for word in place.words)).text

    @property
    def is_figure(self) -> bool:
        return 3 * self.letters < len(self.text)

    @cached_property
    def letters(self) -> int:
        """How many letters it has. A Chinese character counts as two."""
        return advance("".join(filter(str.isalpha, self.text)))


def phrases(lines: list[list[Place]], sideways: list[Place]) -> tuple[list[Phrase], list[Phrase]]:
    """The phrases of the page, and those that are set sideways in its margins."""
    found = list(map(Phrase, cut_and_joined(lines))) if lines else []
    _link_running_text(found)
    left = min((phrase.left for phrase in found), default=0)
    right = max((phrase.right for phrase in found), default=0)
    inside = [place for place in sideways if place.right > left and place.left < right]
    margins = sorted((place for place in sideways if place not in inside), key=lambda place: place.left)
    return found + _standing(inside), _standing(margins)


def _standing(sideways: list[Place]) -> list[Phrase]:
    """Sideways lines as phrases, each in the row of its foot, which column heads share."""
    found = []
    for place in sideways:
        foot = max(
            each.y for each in sideways if each.y - each.size < place.y and place.y - place.size < each.y
        )
        size = place.right - place.left
        found.append(Phrase([place._replace(y=foot - size / 2, size=size)], is_sideways=True))
    return found


def body_bulk(found: list[Phrase]) -> float:
    """The usual `bulk` of the running text, or else of all letters."""
    running = [phrase for phrase in found if phrase.after]
    body = running if len(running) > 2 else found
    return median([bulk for phrase in body for bulk in [phrase.bulk] * len(phrase.text)] or [0])


def _link_running_text(found: list[Phrase]) -> None:
    ordered = sorted(found, key=lambda phrase: phrase.y)
    for at, upper in enumerate(ordered):
        for lower in ordered[at + 1 :]:
            if lower.y - upper.y > _WIDEST_PITCH * upper.size:
                break
            is_under = lower.core[0] < upper.core[1] and upper.core[0] < lower.core[1]
            if is_under and lower.y - upper.y > SAME_ROW * upper.size:
                if not lower.before and _runs_on(upper, lower):
                    upper.after, lower.before = lower, upper
                break


def _runs_on(upper: Phrase, lower: Phrase) -> bool:
    indent, shortfall = abs(upper.left - lower.left), lower.right - upper.right
    if upper.letters < max(10, len(upper.text) / 2) or indent > 8 * upper.size or shortfall > lower.width / 3:
        return False
    is_justified = max(indent, abs(shortfall)) < FLUSH * upper.size and min(upper.letters, lower.letters) > 20
    first = lower.text[0]
    is_caseless = (
        first.isalpha() and not first.isupper() and upper.letters > 20 and shortfall < 2 * upper.size
    )
    return first.islower() or is_caseless or is_justified or bool(_GOES_ON.search(upper.text))
