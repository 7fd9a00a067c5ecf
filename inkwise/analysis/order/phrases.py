"""Phrases: the words of a line in one column, or of one cell. And which of them are running text."""

import re
from dataclasses import dataclass
from functools import cached_property
from statistics import median
from unicodedata import category

import numpy as np

from inkwise.analysis.order.level import Place
from inkwise.model.pixels import Array
from inkwise.model.reading import Line
from inkwise.model.scripts import advance

# Lengths are in sizes of type.
SAME_ROW = 0.55
_WIDEST_SPACE = 2.5
_WIDE_SPACE = 0.7
_FLUSH = 0.5
_WIDEST_PITCH = 3.3
_NEAR = 10
_MANY = 6  # lines
MARKER = re.compile(
    r"([-–·○◦□◆►➢*]|\(?(\d{1,2}|[a-z]|[ivx]{2,4})\)|(\d{1,2}|[A-Z])\.)(?=\s|$)|[•●▪■]"
)  # of a list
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
        """Its ends, less what may hang into a gutter."""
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
        """A Chinese character counts as two."""
        return advance("".join(filter(str.isalpha, self.text)))


def phrases(lines: list[list[Place]], sideways: list[Place]) -> tuple[list[Phrase], list[Phrase]]:
    """Those of the page, and those that are set sideways in its margins."""
    found = _level_phrases(lines) if lines else []
    _link_running_text(found)
    left = min((phrase.left for phrase in found), default=0)
    right = max((phrase.right for phrase in found), default=0)
    inside = [place for place in sideways if place.right > left and place.left < right]
    margins = sorted((place for place in sideways if place not in inside), key=lambda place: place.left)
    return found + _standing(inside), _standing(margins)


def _standing(sideways: list[Place]) -> list[Phrase]:
    """A sideways line stands in the row of its foot, which column heads share."""
    found = []
    for place in sideways:
        foot = max(
            each.y for each in sideways if each.y - each.size < place.y and place.y - place.size < each.y
        )
        size = place.right - place.left
        found.append(Phrase([place._replace(y=foot - size / 2, size=size)], is_sideways=True))
    return found


def body_type(found: list[Phrase]) -> tuple[float, float]:
    """The size and the bulk of the running text's type, or else of most words."""
    running = [phrase for phrase in found if phrase.after]
    types = [(each.size, each.bulk) for each in (running if len(running) > 2 else found)]
    weights = [len(each.text) for each in (running if len(running) > 2 else found)]
    size, bulk = np.median(np.repeat(types, weights, axis=0), axis=0)
    return float(size), float(bulk)


class _Words:
    """All level words of a page, numbered line after line."""

    def __init__(self, lines: list[list[Place]]) -> None:
        self.places = [place for line in lines for place in line]
        self.left, self.right, self.y, self.size = np.array([place[:4] for place in self.places]).T
        self.lasts = np.cumsum([len(line) for line in lines]) - 1
        self.firsts = np.r_[0, self.lasts[:-1] + 1]
        # A column may begin or end at a line's ends, and at a gap that is plainly no space.
        self.is_start, self.is_end = np.zeros((2, len(self.places)), bool)
        self.is_start[self.firsts] = self.is_end[self.lasts] = True
        for first, last in zip(self.firsts, self.lasts, strict=True):
            gaps = self.left[first + 1 : last + 1] - self.right[first:last]
            usual = np.median(gaps) if len(gaps) > 1 else 0
            wide = first + np.flatnonzero(gaps > max(_WIDE_SPACE * self.size[first], 1.5 * usual))
            self.is_end[wide] = self.is_start[wide + 1] = True
        self._seams = self._find_seams()

    def following(self) -> list[int]:
        """For each word the next in its row, which may begin another of the detector's lines; or -1."""
        left, right, y, size = self.left, self.right, self.y, self.size
        firsts, lasts = self.firsts, self.lasts[:, None]
        gaps, steps = left[firsts] - right[lasts], np.abs(y[firsts] - y[lasts])
        mean_size = (size[firsts] + size[lasts]) / 2
        is_beyond = (left[firsts] > left[lasts]) & (right[firsts] > right[lasts]) & (gaps > -1.5 * mean_size)
        distances = np.where(is_beyond & (steps < SAME_ROW * mean_size), gaps + 2 * steps, np.inf)
        best = distances.argmin(axis=1)
        is_mutual = distances.argmin(axis=0)[best] == np.arange(len(best))
        following = np.arange(1, len(y) + 1)
        following[self.lasts] = np.where(is_mutual & np.isfinite(distances.min(axis=1)), firsts[best], -1)
        return list(map(int, following))

    def are_apart(self, one: int, other: int) -> bool:
        """Whether two neighbours belong to different columns or cells."""
        gap = (self.left[other] - self.right[one]) / max(self.size[one], self.size[other])
        before, after = (self.places[at].words[0].text for at in (one, other))
        if self._is_seam(one, other):
            return True
        if self.is_start[one] and MARKER.fullmatch(before) and any(map(str.isalpha, after)):
            return bool(gap > 2 * _WIDEST_SPACE)
        if self.is_start[one] and category(before[0]) == "Sc" and not before[1:] and not after[0].isalpha():
            return False  # accounts set the currency's sign at the far side of its cell
        is_text = any(map(str.isalpha, before + after))
        return bool(gap > _WIDEST_SPACE) or any(
            self._is_tab_stop(word, side, is_text, bool(self.is_start[other]))
            for word, side in ((other, -1), (one, 1))
        )

    def _is_tab_stop(self, word: int, side: int, is_text: bool, is_gap: bool) -> bool:
        """Whether others begin (-1) or end (1) in line with this word, with none across in between."""
        edges, is_edge = (self.left, self.is_start) if side < 0 else (self.right, self.is_end)
        down, slack = (self.y - self.y[word]) / self.size[word], _FLUSH * self.size[word]
        is_across = (self.left < edges[word] - slack) & (edges[word] + slack < self.right)
        crossing = down[is_across & (np.abs(down) > SAME_ROW) & (np.abs(down) < _NEAR)]
        top, bottom = crossing[crossing < 0].max(initial=-_NEAR), crossing[crossing > 0].min(initial=_NEAR)
        in_line = down[is_edge & (np.abs(edges - edges[word]) < slack) & (top < down) & (down < bottom)]
        if is_text and not is_gap:  # a marginal note that the detector took for part of the line
            return len(in_line) >= _MANY and bool(
                in_line.min() < -1 and in_line.max() > 1 and not crossing.size
            )
        return bool(
            len(in_line) >= (self._enough(edges[word], self.y[word], self.size[word]) if is_text else 3)
        )

    def _enough(self, x: Array, y: Array, size: Array) -> Array:
        """How many gaps in line make an edge there. Amid lines that run across, a few fall so by chance."""
        starts, ends = np.flatnonzero(self.is_start), np.flatnonzero(self.is_end)
        is_across = (self.left[starts] < x - size) & (x + size < self.right[ends])
        return np.asarray(
            np.sum(is_across & (np.abs(self.y[starts] - y) < _NEAR * size), axis=-1).clip(3, _MANY)
        )

    def _find_seams(self) -> Array:
        """Words that begin a column right beside another. With a rule between, no white strip is left."""
        starts, ends = np.flatnonzero(self.is_start), np.flatnonzero(self.is_end)
        is_long = self.right[ends] - self.left[starts] > _NEAR * self.size[starts]
        starts, ends = starts[is_long], ends[is_long]
        x, y, size = self.left[starts, None], self.y[starts, None], self.size[starts, None]
        in_line = (np.abs(self.left[starts] - x) < _FLUSH * size) & (
            np.abs(self.y[starts] - y) < _NEAR * size
        )
        beside = (np.abs(x - self.right[ends]) < _WIDEST_SPACE * size) & (
            np.abs(self.y[ends] - y) < _NEAR * size
        )
        support = np.minimum(in_line.sum(axis=1), beside.sum(axis=1))
        return np.asarray(starts[support >= self._enough(x, y, size)])

    def _is_seam(self, one: int, other: int) -> bool:
        """Whether a seam runs between them. A headline above it or across it stays whole."""
        x, size = self.left[self._seams], self.size[self._seams]
        down = (self.y[self._seams] - self.y[other]) / size
        is_here = (self.left[one] + self.right[one] < 2 * x) & (2 * x < self.left[other] + self.right[other])
        is_here &= (np.abs(down) < _NEAR / 2) & (self.size[other] < 1.5 * size)
        if not is_here.any():
            return False
        x, down, slack = np.median(x[is_here]), down[is_here], _FLUSH * self.size[other]
        is_amid, is_next = down.min() < 0 < down.max(), np.abs(down).min() < 1.8
        is_in_gap = self.right[one] - slack < x < self.left[other] + slack
        return sum(map(bool, (is_amid, is_next, is_in_gap, self.is_start[other]))) >= 2


def _level_phrases(lines: list[list[Place]]) -> list[Phrase]:
    words = _Words(lines)
    following = {
        one: other
        for one, other in enumerate(words.following())
        if other >= 0 and not words.are_apart(one, other)
    }
    found = []
    for at in sorted(set(range(len(words.places))) - set(following.values())):
        run = [at]
        while run[-1] in following:
            run.append(following[run[-1]])
        found.append(Phrase([words.places[word] for word in run]))
    return found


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
    is_justified = (
        max(indent, abs(shortfall)) < _FLUSH * upper.size and min(upper.letters, lower.letters) > 20
    )
    first = lower.text[0]
    is_caseless = (
        first.isalpha() and not first.isupper() and upper.letters > 20 and shortfall < 2 * upper.size
    )
    return first.islower() or is_caseless or is_justified or bool(_GOES_ON.search(upper.text))
