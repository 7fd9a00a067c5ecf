"""Finds a sheet's four straight edges, as steps of colour or thin shadows. Printed rules are ignored."""

import math
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.model.pixels import Array, Mask

_STEEPEST = math.radians(22)
_MOST_LINES = 14  # each way
_FAINTEST, _OVER_GRAIN = 0.8, 4  # grey levels a pixel, and times the usual slope
_RULE_DEPTH, _SAME_PAPER = 40, 5  # grey levels
_SHORTEST = 0.2  # of the image's side
_LEAST_SEEN = 0.6  # of a side
_GAP_COST = 2.5


class _Lines(NamedTuple):
    """Near-horizontal lines from the top down. The first and the last are the image's own edges."""

    start: Array  # the row at column 0
    slope: Array
    seen: Array  # for each line and column, how many columns before it show an edge


def find_edges(small: Array, writing: Mask) -> Array | None:
    """The sheet's corners, clockwise from the top left. Up to two sides may be those of the image."""
    image = cv2.GaussianBlur(small.astype(np.float32), (0, 0), 0.8)
    level = _lines(image, writing)
    upright = _lines(cv2.transpose(image), cv2.transpose(writing))
    # Where each level line meets each upright one.
    xs = (upright.start + upright.slope * level.start[:, None]) / (1 - upright.slope * level.slope[:, None])
    ys = level.start[:, None] + level.slope[:, None] * xs
    across, down = _side_scores(level, xs), _side_scores(upright, ys.T).transpose(1, 2, 0)
    # By top, bottom, left and right.
    scores = across[:, None] + across[None] + down[..., None] + down[:, :, None]
    is_open = [np.isin(np.arange(count), (0, count - 1)).astype(int) for count in xs.shape]
    scores[np.add.outer(*(np.add.outer(one, one) for one in is_open)) > 2] = -np.inf
    top, bottom, left, right = np.unravel_index(scores.argmax(), scores.shape)
    if scores[top, bottom, left, right] <= 0:
        return None
    at_corners = [top, top, bottom, bottom], [left, right, right, left]
    return np.column_stack((xs[at_corners], ys[at_corners]))


def _side_scores(lines: _Lines, crossings: Array) -> Array:
    """Scores each line between any two crossings: the length with an edge, less a cost for the rest."""
    width = lines.seen.shape[1] - 1
    columns = crossings.round().clip(0, width).astype(int)
    counts = np.take_along_axis(lines.seen, columns, axis=1)
    seen, length = counts[:, None] - counts[..., None], columns[:, None] - columns[..., None]
    scores = np.where(seen >= _LEAST_SEEN * length, seen - _GAP_COST * (length - seen), -np.inf)
    # A sheet's edge ends at its corners, so an edge that goes on counts against the line.
    scores -= lines.seen[:, -1, None, None] - seen
    scores[[0, -1]] = 0
    scores[length < _SHORTEST * width] = -np.inf
    return scores


def _lines(image: Array, writing: Mask) -> _Lines:
    height, width = writing.shape
    edges = cv2.subtract(_level_edges(image), writing)
    fewest, first, last = (
        round(_LEAST_SEEN * _SHORTEST * width),
        math.pi / 2 - _STEEPEST,
        math.pi / 2 + _STEEPEST,
    )
    found = cv2.HoughLines(edges, 1, math.radians(0.3), fewest, min_theta=first, max_theta=last)
    columns, rest, kept = np.arange(width), edges.copy(), []
    for distance, angle in [] if found is None else found.reshape(-1, 2)[:400].tolist():
        start, slope = distance / math.sin(angle), -1 / math.tan(angle)
        rows = np.rint(start + slope * columns).astype(int).clip(0, height - 1)
        if np.count_nonzero(rest[rows, columns]) >= fewest:  # not another line's pixels
            kept.append((start, slope))
            cv2.line(rest, (0, round(start)), (width, round(start + slope * width)), 0, 4)
            if len(kept) == _MOST_LINES:
                break
    kept.sort(key=lambda line: line[0] + line[1] * width / 2)
    starts, slopes = np.array([(-0.5, 0), *kept, (height - 0.5, 0)]).T
    rows = np.rint(starts[:, None] + slopes[:, None] * columns).astype(int).clip(0, height - 1)
    near = cv2.dilate(edges, np.ones((3, 3), np.uint8))[rows, columns] > 0
    return _Lines(starts + 0.5, slopes, np.pad(near.cumsum(axis=1), ((0, 0), (1, 0))))


def _level_edges(image: Array) -> Mask:
    """A mask of the near-horizontal edges."""
    along = cv2.blur(image, (7, 1))
    down = _largest(cv2.Sobel(along, -1, 0, 1, ksize=1, scale=0.5))
    across = cv2.blur(_largest(cv2.Sobel(image, -1, 1, 0, ksize=1, scale=0.5)), (7, 3))
    is_edge = (down > max(_FAINTEST, _OVER_GRAIN * np.percentile(down[::4, ::4], 30))) & (down > 1.5 * across)
    is_edge &= down >= cv2.dilate(down, np.ones((3, 1), np.uint8))
    # A rule is dark, and has the same paper on both sides.
    grey = along if along.ndim == 2 else cv2.cvtColor(along, cv2.COLOR_RGB2GRAY)
    above, below = np.roll(grey, 4, axis=0), np.roll(grey, -4, axis=0)
    is_rule = (np.minimum(above, below) - grey > _RULE_DEPTH) & (abs(above - below) < _SAME_PAPER)
    edges: Mask = is_edge.view(np.uint8) * np.uint8(255)
    edges[cv2.dilate(is_rule.view(np.uint8), np.ones((7, 5), np.uint8)) > 0] = 0
    return edges


def _largest(slopes: Array) -> Array:
    """The greatest absolute value over the colour channels."""
    largest: Array = np.maximum.reduce(cv2.split(abs(slopes)))
    return largest
