"""Filtering and linking of stroke tokens: Wu and Manmatha, "Extracting text from greyscale images", 1995,
section 5.3. A token is a connected component, and a gap a run of paper between two of a row's stroke pixels.
"""

from typing import NamedTuple

import numpy as np

from inkwise.imaging.components import Components
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask

_LIKE_HEIGHT = 10  # the paper's gamma
_FEWEST_OF_A_HEIGHT = 15  # tau
_POPULAR_GAPS = 4  # m
_GAP_SLACK = 3  # beta
_LEAST_GOOD_ROWS = 0.5  # theta
_LEAST_SHARED_HEIGHT = 0.5  # left open by the paper
_NARROWEST = 5
# The paper asks for 8 gaps a row, which drops short words, and small type whose strokes run together.
_FEWEST_GAPS = 2


class _Gaps(NamedTuple):
    row: Array
    size: Array
    left: Array  # the label on each side
    right: Array


def likely_strokes(strokes: Mask) -> Mask:
    """Drops the tokens of a rare height, and those with no neighbour at one of their rows' usual gaps."""
    tokens = Components(strokes)
    heights = np.sort(tokens.h[1:])
    population = np.searchsorted(heights, tokens.h + _LIKE_HEIGHT, "right")
    population -= np.searchsorted(heights, tokens.h - _LIKE_HEIGHT)

    gaps, rows = _gaps(tokens), len(strokes)
    near = (gaps.size <= _usual_gap(gaps, rows)[gaps.row] + _GAP_SLACK) & (gaps.left != gaps.right)
    good = np.union1d(gaps.left[near] * rows + gaps.row[near], gaps.right[near] * rows + gaps.row[near])
    good_rows = np.bincount(good // rows, minlength=tokens.count)
    return tokens.mask((population >= _FEWEST_OF_A_HEIGHT) & (good_rows >= _LEAST_GOOD_ROWS * tokens.h))


def text_regions(strokes: Mask) -> list[Box]:
    """Links tokens within each other's reach, and keeps the regions as large and as busy as text."""
    tokens = Components(strokes)
    gaps = _gaps(tokens)
    region = np.arange(tokens.count)
    # A linked region is taller than its tokens, and so reaches further the second time.
    for _ in range(2):
        _, top, _, bottom = _extents(tokens, region)
        a, b = region[gaps.left], region[gaps.right]
        lower = np.minimum(bottom[a] - top[a], bottom[b] - top[b])
        shared = np.minimum(bottom[a], bottom[b]) - np.maximum(top[a], top[b])
        linked = (gaps.size <= lower) & (shared >= _LEAST_SHARED_HEIGHT * lower)
        region = _groups(a[linked], b[linked], tokens.count)[region]

    left, top, right, bottom = _extents(tokens, region)
    inner = region[gaps.left] == region[gaps.right]
    gap_count = np.bincount(region[gaps.left[inner]], minlength=tokens.count)
    is_large = np.minimum(right - left, bottom - top) >= _NARROWEST
    text = is_large & (gap_count >= _FEWEST_GAPS * (bottom - top))
    return [Box.between(*sides) for sides in np.column_stack((left, top, right, bottom))[text].tolist()]


def _gaps(tokens: Components) -> _Gaps:
    row, column = np.nonzero(tokens.labels)
    label, size = tokens.labels[row, column].astype(np.int64), np.diff(column) - 1
    gap = (size > 0) & (np.diff(row) == 0)
    return _Gaps(row[1:][gap], size[gap], label[:-1][gap], label[1:][gap])


def _usual_gap(gaps: _Gaps, rows: int) -> Array:
    """G(m, y): for each row, the largest of its m most popular gap sizes."""
    sizes = int(gaps.size.max(initial=0)) + 1
    pairs, popularity = np.unique(gaps.row * sizes + gaps.size, return_counts=True)
    row, size = np.divmod(pairs[np.lexsort((-popularity, pairs // sizes))], sizes)
    popular = np.arange(len(row)) - np.searchsorted(row, row) < _POPULAR_GAPS
    usual = np.zeros(rows, np.int64)
    np.maximum.at(usual, row[popular], size[popular])
    return usual


def _extents(tokens: Components, region: Array) -> Array:
    """Left, top, right and bottom of each region; inside out for a label that leads no region."""
    extents = np.zeros((4, tokens.count), np.int64)
    extents[:2] = max(tokens.labels.shape)
    np.minimum.at(extents[0], region, tokens.x)
    np.minimum.at(extents[1], region, tokens.y)
    np.maximum.at(extents[2], region, tokens.x + tokens.w)
    np.maximum.at(extents[3], region, tokens.y + tokens.h)
    return extents


def _groups(a: Array, b: Array, count: int) -> Array:
    """For each label, the lowest that a chain of links (a, b) joins it to."""
    leader = np.arange(count)
    while (leader[a] != leader[b]).any():
        np.minimum.at(leader, np.maximum(leader[a], leader[b]), np.minimum(leader[a], leader[b]))
        while (leader[leader] != leader).any():
            leader = leader[leader]
    return leader
