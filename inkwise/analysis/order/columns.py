"""A page cut along its gutters. A white strip is a gutter if the text on its two sides is independent."""

import re
from collections.abc import Iterator
from itertools import groupby
from math import isclose
from statistics import median
from typing import NamedTuple

import numpy as np

from inkwise.analysis.order.phrases import Phrase

# Lengths are in sizes of type.
_BAND_GAP = 0.8  # white, across all columns
_SECTION_GAP = 2.5
_LONG = 20  # letters
_INDEX_ENTRY = re.compile(r"\w\w.*[^\W\d]\W*(,|\.\.) ?\d[-–\d,. ]*$")


class Column(NamedTuple):
    phrases: list[Phrase]
    is_margin: bool = False


class _Gutter(NamedTuple):
    x: float
    top: float
    bottom: float
    votes: float


class _Pair(NamedTuple):
    left: Phrase
    right: Phrase


def columns(phrases: list[Phrase]) -> Iterator[Column]:
    """The page's columns in reading order. Each is read row by row."""
    pairs = _neighbours(phrases)
    waiting = [Column(phrases)]
    while waiting:
        column = waiting.pop()
        gutters = _gutters(column.phrases, pairs)
        if gutter := max(gutters, key=lambda each: (each.bottom - each.top, each.votes), default=None):
            parts = [part for part in _parted(column.phrases, gutter) if part.phrases]
            waiting += [Column(part.phrases, part.is_margin or column.is_margin) for part in parts[::-1]]
        elif column.phrases:
            yield column


def _parted(phrases: list[Phrase], gutter: _Gutter) -> list[Column]:
    above, left, right, below = parts = [Column([]) for _ in range(4)]
    for phrase in phrases:
        beside = left if phrase.left + phrase.right < 2 * gutter.x else right
        (above if phrase.y < gutter.top else below if phrase.y > gutter.bottom else beside).phrases.append(
            phrase
        )
    for side, body in ((left, right), (right, left)):
        if 3 * _width(side) < _width(body) and 4 * _letters(side) < _letters(body) and _is_text(body):
            return [above, body, Column(side.phrases, is_margin=True), below]
    return parts


def _width(column: Column) -> float:
    return max(phrase.right for phrase in column.phrases) - min(phrase.left for phrase in column.phrases)


def _letters(column: Column) -> int:
    return sum(len(phrase.text) for phrase in column.phrases)


def _is_text(column: Column) -> bool:
    """Whether it is one column of running text."""
    return 2 * median(phrase.width for phrase in column.phrases) > _width(column)


def _neighbours(phrases: list[Phrase]) -> dict[Phrase, Phrase]:
    """For each phrase, the next one to its right."""
    if not phrases:
        return {}
    left, core, y, size = np.array([(each.left, each.core[0], each.y, each.size) for each in phrases]).T
    found = {}
    for phrase in phrases:
        steps = np.abs(y - phrase.y)
        is_beside = (core > phrase.core[1]) & (steps < (size + phrase.size) / 2)
        if is_beside.any():
            found[phrase] = phrases[int(np.where(is_beside, left + 3 * steps, np.inf).argmin())]
    return found


def _gutters(phrases: list[Phrase], neighbours: dict[Phrase, Phrase]) -> Iterator[_Gutter]:
    present, size = set(phrases), median([phrase.size for phrase in phrases] or [1])
    pairs = [_Pair(one, neighbours[one]) for one in phrases if neighbours.get(one) in present]
    # Two lists side by side, as of contents or prices: a name and a figure, and again as wide.
    names = {figure: name for name, figure in pairs if name.letters > _LONG / 3 and figure.is_figure}
    widths = {each: figure.right - name.left for figure, name in names.items() for each in (name, figure)}
    repeats = {
        left
        for left, right in pairs
        if left in names
        and right in widths
        and not right.is_figure
        and isclose(widths[left], widths[right], rel_tol=0.15)
    }
    ordered = sorted(phrases, key=lambda phrase: phrase.y)
    step = size / 2
    for x in sorted(
        {step * (pair.right.left // step) for pair in pairs if pair.left in repeats or _vote(pair, 0) > 0}
    ):
        across = {pair.left: pair for pair in pairs if pair.left.core[1] <= x <= pair.right.core[0]}
        crossing = {phrase for phrase in phrases if phrase.core[0] < x < phrase.core[1]}
        for is_crossed, run in groupby(ordered, crossing.__contains__):
            if not is_crossed:
                yield from _gutter_in(list(run), x, across, repeats, size)


def _gutter_in(
    run: list[Phrase], x: float, across: dict[Phrase, _Pair], repeats: set[Phrase], size: float
) -> Iterator[_Gutter]:
    """The stretch of a white strip that has the most votes, with what hangs together with it."""
    present = set(run)
    pairs = {one: pair for one in run if (pair := across.get(one)) and pair.right in present}
    if not pairs or run[-1].y - run[0].y < 2 * size:
        return
    offset = median(pair.right.y - pair.left.y for pair in pairs.values())
    bands, gaps, bottom = [[run[0]]], [np.inf], run[0].bottom
    for phrase in run[1:]:
        if phrase.top - bottom > _BAND_GAP * size:
            bands.append([])
            gaps.append((phrase.top - bottom) / size)
        bands[-1].append(phrase)
        bottom = max(bottom, phrase.bottom)
    votes = [
        sum(one in repeats or _vote(pairs[one], offset) for one in band if one in pairs) for band in bands
    ]
    totals = np.cumsum([0, *votes])
    end = int((totals - np.minimum.accumulate(totals)).argmax())
    start = end - int(totals[end::-1].argmin())
    if (total := float(totals[end] - totals[start])) < 1:
        return
    if end - start > 2 and all(_is_a_row(band, pairs) for band in bands[start:end]):
        return
    while start and votes[start - 1] > -1 and gaps[start] < _SECTION_GAP:
        start -= 1
    while end < len(bands) and votes[end] > -1 and gaps[end] < _SECTION_GAP:
        end += 1
    end = next((at for at in range(start + 1, end) if _ends_section(bands[at - 1], bands[at])), end)
    if len({each.left + each.right < 2 * x for band in bands[start:end] for each in band}) == 2:
        yield _Gutter(x, bands[start][0].y, bands[end - 1][-1].y, total)


def _is_a_row(band: list[Phrase], pairs: dict[Phrase, _Pair]) -> bool:
    """Whether the band is a table's row: both sides start a sentence at its top, and end soon."""
    top = band[0]
    beginning = [pairs[one] for one in band if one in pairs and one.y - top.y < top.size / 2]
    is_low = band[-1].y - top.y < 12 * top.size
    return is_low and any(not (left.before or right.before) for left, right in beginning)


def _ends_section(above: list[Phrase], below: list[Phrase]) -> bool:
    """Whether the first column breaks off in a sentence that doesn't go on under the gap."""
    first = min(above, key=lambda phrase: phrase.right if phrase.before else np.inf)
    over, under = ([each for each in band if each.left <= first.right] for band in (above, below))
    last = over[-1]
    is_full = last.before is not None and last.right > last.before.right - last.size
    return (
        is_full and last.text.rstrip(",-‐¬⸗=")[-1:].isalpha() and bool(under) and under[0].text[0].isupper()
    )


def _vote(pair: _Pair, offset: float) -> float:
    """Evidence that a gutter parts the pair (above 0), or that they are cells of a row (below 0)."""
    if any(map(_is_amid_text, pair)) or all(each.before or each.after for each in pair):
        return 1
    if pair.left.is_figure and pair.right.before:
        return 1
    if all(each.letters >= _LONG or _INDEX_ENTRY.match(each.text) for each in pair):
        return 0.25
    if any(each.before or each.after for each in pair):
        return 0
    is_in_step = abs(pair.right.y - pair.left.y - offset) < max(each.size for each in pair) / 3
    if is_in_step:  # a label is followed by its figures more often than a figure by its label
        return -0.25 if pair.left.is_figure and not pair.right.is_figure else -0.5
    return 0 if pair.right.is_figure else 0.25


def _is_amid_text(phrase: Phrase) -> bool:
    """Whether the phrase is an inner line of at least four that run on, which a cell rarely has."""
    return bool(phrase.before and phrase.after and (phrase.before.before or phrase.after.after))
