"""Phrases: the words of a line in one column, or of one cell. And which of them are running text."""

import re
from dataclasses import dataclass
from functools import cached_property
from statistics import median

import numpy as np

from inkwise.analysis.order.level import Place
from inkwise.model.pixels import Array
from inkwise.model.reading import Line
from inkwise.model.scripts import advance

# Lengths are in sizes of type.
SAME_ROW = 0.55
_WIDEST_SPACE = 2.5
_WIDE_SPACE = 0.9
_FLUSH = 0.5
_WIDEST_PITCH = 2.8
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

    @property
    def top(self) -> float:
        return self.y - self.size / 2

    @property
    def bottom(self) -> float:
        return self.y + self.size / 2

    @cached_property
    def text(self) -> str:
        return Line(words=tuple(word for place in self.places for word in place.words)).text

    @cached_property
    def letters(self) -> int:
        """A Chinese character counts as two."""
        return advance("".join(filter(str.isalpha, self.text)))


def phrases(lines: list[list[Place]], sideways: list[Place]) -> tuple[list[Phrase], list[Phrase]]:
    """Those of the page, and those that are set sideways in its margins."""
    found = _level_phrases(lines) if lines else []
    _link_running_text(found)
    left = min((phrase.left for phrase in found), default=0)
    right = max((phrase.right for phrase in found), default=0)
    margins = []
    for place in sorted(sideways, key=lambda place: place.left):
        # A sideways line stands in the row of its foot, which column heads share.
        feet = [
            other.y for other in sideways if other.y - other.size < place.y and place.y - place.size < other.y
        ]
        size = place.right - place.left
        phrase = Phrase([place._replace(y=max(feet) - size / 2, size=size)], is_sideways=True)
        (found if place.right > left and place.left < right else margins).append(phrase)
    return found, margins


def body_size(found: list[Phrase]) -> float:
    return median([phrase.size for phrase in found for _ in phrase.places] or [1.0])


def _level_phrases(lines: list[list[Place]]) -> list[Phrase]:
    places = [place for line in lines for place in line]
    left, right, y, size = np.array([place[:4] for place in places]).T
    lasts = np.cumsum([len(line) for line in lines]) - 1
    firsts = np.r_[0, lasts[:-1] + 1]
    following = np.arange(1, len(places) + 1)
    following[lasts] = _next_pieces(left, right, y, size, lasts, firsts)
    # Where a gap is plainly no space, a column may begin or end.
    is_start, is_end = np.zeros((2, len(places)), bool)
    is_start[firsts] = is_end[lasts] = True
    for first, last in zip(firsts, lasts, strict=True):
        gaps = left[first + 1 : last + 1] - right[first:last]
        wide = first + np.flatnonzero(
            gaps > max(_WIDE_SPACE * size[first], 1.5 * np.median(gaps) if gaps[1:].size else 0)
        )
        is_end[wide] = is_start[wide + 1] = True

    def is_tab_stop(word: int, edges: Array, is_edge: Array, outwards: int) -> bool:
        """Whether others begin or end in line with this word, along a white strip."""
        strip = edges[word] + outwards * _FLUSH * size[word]
        crossing = y[(left < strip) & (strip < right) & (np.abs(y - y[word]) > SAME_ROW * size[word])]
        top, bottom = (
            crossing[crossing < y[word]].max(initial=-np.inf),
            crossing[crossing > y[word]].min(initial=np.inf),
        )
        in_line = is_edge & (np.abs(edges - edges[word]) < _FLUSH * size[word]) & (top < y) & (y < bottom)
        near = in_line & (np.abs(y - y[word]) < 10 * size[word]) & (size * 1.5 > size[word])
        return int(near.sum()) >= 3

    for one, other in enumerate(following.tolist()):
        gap = (left[other] - right[one]) / max(size[one], size[other])
        if other >= 0 and (
            gap > _WIDEST_SPACE
            or is_tab_stop(other, left, is_start, -1)
            or is_tab_stop(one, right, is_end, 1)
        ):
            following[one] = -1
    found = []
    for at in sorted(set(range(len(places))) - set(following.tolist())):
        run = [places[at]]
        while (at := following[at]) >= 0:
            run.append(places[at])
        found.append(Phrase(run))
    return found


def _next_pieces(left: Array, right: Array, y: Array, size: Array, lasts: Array, firsts: Array) -> Array:
    """For each line's last word, the first word of the line that goes on from it, or -1."""
    smaller = np.minimum(size[firsts], size[lasts, None])
    gaps, steps = left[firsts] - right[lasts, None], np.abs(y[firsts] - y[lasts, None])
    is_beyond = (
        (left[firsts] > left[lasts, None]) & (right[firsts] > right[lasts, None]) & (gaps > -1.5 * smaller)
    )
    is_beyond &= left[firsts] > left[firsts, None]
    is_level = steps < SAME_ROW * (size[firsts] + size[lasts, None]) / 2
    distances = np.where(is_beyond & is_level, gaps + 2 * steps, np.inf)
    best = distances.argmin(axis=1)
    is_mutual = (distances.argmin(axis=0)[best] == np.arange(len(best))) & np.isfinite(distances.min(axis=1))
    return np.where(is_mutual, firsts[best], -1)


def _link_running_text(found: list[Phrase]) -> None:
    ordered = sorted(found, key=lambda phrase: phrase.y)
    for at, upper in enumerate(ordered):
        for lower in ordered[at + 1 :]:
            if lower.y - upper.y > _WIDEST_PITCH * upper.size:
                break
            if (
                lower.y - upper.y > SAME_ROW * upper.size
                and lower.left < upper.right
                and upper.left < lower.right
            ):
                if not lower.before and _runs_on(upper, lower):
                    upper.after, lower.before = lower, upper
                break


def _runs_on(upper: Phrase, lower: Phrase) -> bool:
    indent, shortfall = abs(upper.left - lower.left), lower.right - upper.right
    if upper.letters < max(10, len(upper.text) / 2) or indent > 5 * upper.size or shortfall > lower.width / 3:
        return False
    is_justified = (
        max(indent, abs(shortfall)) < _FLUSH * upper.size and min(upper.letters, lower.letters) > 20
    )
    first = lower.text[:1]
    return (first.isalpha() and not first.isupper()) or bool(_GOES_ON.search(upper.text)) or is_justified
