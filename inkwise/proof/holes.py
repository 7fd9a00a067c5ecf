"""Finds words that were wiped from a line, and that are too blurred for an engine to read on the scan."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from inkwise.imaging.strips import stroke_darkness
from inkwise.model.box import Box
from inkwise.model.segmentation import PageLine
from inkwise.reading.table import SCAN, LineTable
from inkwise.render.recipe import Plan

_ROWS, _MARGIN, _THICKNESS = 27, 0.4, 15  # of the strips that are compared, with paper around a smear
_CLEAR = 3  # rows at their top and bottom
_SMEARED = 28  # the mean darkness of a gap that held a word, of 255
# In thicknesses of a line.
_WIDEST, _OFFSET, _BESIDE = 8, 0.3, 2


def holes(table: LineTable, plan: Plan, lines: Sequence[PageLine]) -> list[Box]:
    """Finds the gaps in the bitmap's lines that are as long as a word, and dark on the scan."""
    found, body, spans = [], slice(_ROWS // 3, 2 * _ROWS // 3), [*lines, *_bridges(lines)]
    for line, bitmap in zip(spans, table.strips(spans, plan, _ROWS, _MARGIN), strict=True):
        inked = np.flatnonzero(bitmap[body].min(axis=0) < 128).tolist()
        if gaps := [(start, end) for start, end in pairwise(inked) if end - start > _THICKNESS]:
            strip = stroke_darkness(table.strips([line], SCAN, _ROWS, _MARGIN)[0])
            # A screen or a band's edge is as dark above and below the line.
            dark = strip[body] - np.minimum(strip[:_CLEAR].mean(axis=0), strip[-_CLEAR:].mean(axis=0))
            smeared = [
                np.multiply(gap, line.length / dark.shape[1])
                for gap in gaps
                if dark[:, slice(*gap)].mean() > _SMEARED
            ]
            if smeared and table.legible([line]):
                found += [line.box_of(start, end, -line.ascent, line.descent) for start, end in smeared]
    return [box.intersection(table.canvas.frame) for box in found]


def _bridges(lines: Sequence[PageLine]) -> Iterator[PageLine]:
    """Yields short lines across the gaps between lines in one row, since a detector stops at such a word."""
    starts = np.array([line.baseline[0] for line in lines])
    for line in lines:
        along, down = line.places(starts).T / line.thickness - np.array([[line.length / line.thickness], [0]])
        for index in np.flatnonzero((along > 0.5) & (along < _WIDEST) & (abs(down) < _OFFSET))[:1].tolist():
            reach = _BESIDE * line.thickness
            before, after = line.part(max(0, line.length - reach), line.length), lines[index].part(0, reach)
            yield replace(line, baseline=np.array([before.baseline[0], after.baseline[-1]]))
