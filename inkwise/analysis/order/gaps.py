"""Which gaps between words are spaces, and which part columns or cells, wherever the detector cut."""

import re
from collections.abc import Iterator
from unicodedata import category

import numpy as np

from inkwise.analysis.order.level import Place
from inkwise.model.pixels import Array

# Lengths are in sizes of type.
SAME_ROW = 0.55
FLUSH = 0.5
_WIDE_SPACE, _WIDEST_SPACE = 0.7, 2.5
_NEAR = 10
_FEW, _MANY = 3, 6  # lines
# What begins an item of a list.
MARKER = re.compile(r"([-–·○◦□◆►➢*]|\(?(\d{1,2}|[a-z]|[ivx]{2,4})\)|(\d{1,2}|[A-Z])\.)(?=\s|$)|[•●▪■]")


def cut_and_joined(lines: list[list[Place]]) -> Iterator[list[Place]]:
    """The runs of words that have only spaces between them."""
    words = _Words(lines)
    following = {one: other for one, other in words.neighbours() if not words.are_apart(one, other)}
    for at in sorted(set(range(len(words.places))) - set(following.values())):
        run = [at]
        while run[-1] in following:
            run.append(following[run[-1]])
        yield [words.places[word] for word in run]


class _Words:
    """All level words of a page, numbered line after line."""

    def __init__(self, lines: list[list[Place]]) -> None:
        self.places = [place for line in lines for place in line]
        self.left, self.right, self.y, self.size = np.array([place[:4] for place in self.places]).T
        self.lasts = np.cumsum([len(line) for line in lines]) - 1
        self.firsts = np.r_[0, self.lasts[:-1] + 1]
        # A column may begin or end at a line's ends, and at a gap that is plainly no space.
        self.is_start = np.zeros(len(self.places), bool)
        self.is_start[self.firsts] = True
        for first, last in zip(self.firsts, self.lasts, strict=True):
            gaps = self.left[first + 1 : last + 1] - self.right[first:last]
            usual = np.median(gaps) if len(gaps) > 1 else 0
            self.is_start[first + 1 : last + 1] = gaps > max(_WIDE_SPACE * self.size[first], 1.5 * usual)
        self.starts, self.ends = np.flatnonzero(self.is_start), np.flatnonzero(np.roll(self.is_start, -1))
        self._seams = self._find_seams()

    def neighbours(self) -> Iterator[tuple[int, int]]:
        """Each word with the next in its row, which may begin another of the detector's lines."""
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
        return ((one, int(other)) for one, other in enumerate(following) if other >= 0)

    def are_apart(self, one: int, other: int) -> bool:
        gap = (self.left[other] - self.right[one]) / max(self.size[one], self.size[other])
        before, after = (self.places[at].words[0].text for at in (one, other))
        if self._is_seam(one, other):
            return True
        if self.is_start[one] and MARKER.fullmatch(before) and any(map(str.isalpha, after)):
            return bool(gap > 2 * _WIDEST_SPACE)
        if self.is_start[one] and category(before[0]) == "Sc" and not before[1:] and not after[0].isalpha():
            return False  # accounts set the currency's sign at the far side of its cell
        is_text, is_gap = any(map(str.isalpha, before + after)), bool(self.is_start[other])
        if gap > _WIDEST_SPACE:
            if not self._is_hole(one, other):
                return True
            is_text = False  # a few others in line with it are enough
        edges = (other, self.left, self.starts), (one, self.right, self.ends)
        return any(self._is_tab_stop(*edge, is_text, is_gap) for edge in edges)

    def _is_tab_stop(self, word: int, edges: Array, others: Array, is_text: bool, is_gap: bool) -> bool:
        """Whether enough `others` have their edge in line with this word's, and no word crosses it."""
        x, y, size = edges[word], self.y[word], self.size[word]
        in_line = (self.y[others[np.abs(edges[others] - x) < FLUSH * size]] - y) / size
        if len(in_line) < _FEW:
            return False
        crossing = (self.y[(self.left < x - FLUSH * size) & (x + FLUSH * size < self.right)] - y) / size
        top = crossing[crossing < -SAME_ROW].max(initial=-_NEAR)
        bottom = crossing[crossing > SAME_ROW].min(initial=_NEAR)
        in_line = in_line[(top < in_line) & (in_line < bottom)]
        if is_text and not is_gap:  # a marginal note that the detector took for part of the line
            is_margin = bottom - top == 2 * _NEAR and len(in_line) >= _MANY
            return bool(is_margin and in_line.min() < -1 and in_line.max() > 1)
        return bool(len(in_line) >= (self._enough(x, y, size) if is_text else _FEW))

    def _enough(self, x: Array, y: Array, size: Array) -> Array:
        """How many aligned gaps make a column's edge there. It takes more amid text that runs across."""
        slack, down = FLUSH * size / 2, (self.y - y) / size
        is_across = (self.left < x - slack) & (x + slack < self.right)
        above, below = (
            np.sum(is_across & (side > SAME_ROW) & (side < _NEAR), axis=-1) for side in (-down, down)
        )
        return np.asarray(np.where(above * below, _MANY, (above + below).clip(_FEW, _MANY)))

    def _is_hole(self, one: int, other: int) -> bool:
        """Whether the lines around run across the gap, as where a word of a sentence went unread."""
        is_across = (self.left[self.starts] < self.right[one]) & (self.left[other] < self.right[self.ends])
        is_near = np.abs(self.y[self.starts] - self.y[one]) < _NEAR * self.size[one]
        return self.places[other].words[0].text.islower() and int(np.sum(is_across & is_near)) > _FEW

    def _find_seams(self) -> Array:
        """Words that begin a column right beside another. With a rule between, no white strip is left."""
        is_long = self.right[self.ends] - self.left[self.starts] > _NEAR * self.size[self.starts]
        starts, ends = self.starts[is_long], self.ends[is_long]
        x, y, size = self.left[starts, None], self.y[starts, None], self.size[starts, None]
        is_near = np.abs(self.y[starts] - y) < _NEAR * size
        in_line = is_near & (np.abs(self.left[starts] - x) < FLUSH * size)
        beside = is_near & (np.abs(x - self.right[ends]) < _WIDEST_SPACE * size)
        support = np.minimum(in_line.sum(axis=1), beside.sum(axis=1))
        # The detector may have run nearly all lines across, so that only their words are in line.
        words = np.sum((np.abs(self.y - y) < _NEAR * size) & (np.abs(self.left - x) < FLUSH * size), axis=1)
        enough, is_inner = self._enough(x, y, size), beside.any(axis=1)
        return np.asarray(starts[(support >= enough) | (is_inner & (enough == _FEW) & (words >= _MANY))])

    def _is_seam(self, one: int, other: int) -> bool:
        """Whether a seam runs between them. A headline above it or across it stays whole."""
        x = self.left[self._seams]
        is_here = (self.left[one] + self.right[one] < 2 * x) & (2 * x < self.left[other] + self.right[other])
        if not is_here.any():
            return False
        size = self.size[self._seams]
        down = (self.y[self._seams] - self.y[other]) / size
        is_here &= (np.abs(down) < _NEAR / 2) & (self.size[other] < 1.5 * size)
        if not is_here.any():
            return False
        x, down, slack = np.median(x[is_here]), down[is_here], _WIDE_SPACE * self.size[other]
        is_amid, is_next = down.min() < 0 < down.max(), np.abs(down).min() < _WIDEST_SPACE
        is_in_gap = self.right[one] - slack < x < self.left[other] + slack
        return sum(map(bool, (is_amid, is_next, is_in_gap, self.is_start[other]))) >= 2
