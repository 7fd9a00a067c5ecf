"""Splits a page into the parts that may need recipes of their own."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from inkwise.analysis.tones import Tones, line_tones, typical
from inkwise.model.box import Box
from inkwise.model.pixels import Grey
from inkwise.render.detectors.survey import Survey, survey, survey_darkest_ink
from inkwise.render.detectors.text_line import TextLine

_MOST_MEASURED = 120  # lines
_FEWEST_LETTERS = 25  # of a band; less text can't prove that it needs its own recipe
_MOST_BANDS = 8
# Two lines really differ if their ink does by this ratio, or their clutter by this share of the ink.
_INK_RATIO = 2.0
_CLUTTER_STEP = 0.2


@dataclass(frozen=True)
class Region:
    box: Box
    lines: tuple[TextLine, ...]
    height: float  # of its type
    tones: tuple[Tones, ...]  # of each line, or of an even sample of many
    invert: bool = False
    darkest_ink_only: bool = False  # the rest is taken for show-through

    @classmethod
    def measure(
        cls, positive: Grey, box: Box, lines: Sequence[TextLine], height: float, invert: bool = False
    ) -> "Region":
        sample = lines[:: len(lines) // _MOST_MEASURED + 1]
        tones = tuple(line_tones(positive, line, height) for line in sample)
        return cls(box, tuple(lines), height, tones, invert)

    @property
    def is_cluttered(self) -> bool:
        return typical(self.tones).is_cluttered

    @property
    def letters(self) -> int:
        return sum(line.letters for line in self.lines)


def panel_region(grey: Grey, box: Box, usual: Survey) -> Region:
    """A dark panel, measured as if it were turned to black on white."""
    positive = cv2.bitwise_not(grey[box.slices])
    found = survey(positive)
    if not found.lines:
        one_line = TextLine(Box.of(positive), letters=box.w // box.h)
        found = replace(found, lines=(one_line,), height=min(box.h, usual.height))
    return replace(_placed(positive, box, found), invert=True)


def darkest_ink_region(grey: Grey, box: Box) -> Region | None:
    found = survey_darkest_ink(grey[box.slices])
    if found.letter_count < _FEWEST_LETTERS:
        return None
    return replace(_placed(grey[box.slices], box, found), darkest_ink_only=True)


def _placed(crop: Grey, box: Box, found: Survey) -> Region:
    moved = tuple(replace(line, box=line.box.moved(box.x, box.y)) for line in found.lines)
    return replace(Region.measure(crop, box, found.lines, found.height), lines=moved)


def distinct_bands(page: Region) -> list[Region]:
    """Runs of lines, from the top down, whose ink or ground differs from their neighbours'."""
    if len(page.tones) != len(page.lines):
        return []
    # A line speaks with those level with it, so that one clean half doesn't break a run.
    middles = np.array([line.box.y + line.box.h / 2 for line in page.lines])
    table = np.array(page.tones)
    level = [Tones(*table[abs(middles - middle) < 1.2 * page.height].max(axis=0)) for middle in middles]
    runs: list[list[int]] = []
    for index, tones in enumerate(level):
        if runs and not _differ(typical([level[i] for i in runs[-1]]), tones):
            runs[-1].append(index)
        else:
            runs.append([index])
    runs = [run for run in runs if sum(page.lines[i].letters for i in run) >= _FEWEST_LETTERS]
    merged = runs[:1]
    for run in runs[1:]:
        if _differ(*(typical([level[i] for i in part]) for part in (merged[-1], run))):
            merged.append(run)
        else:
            merged[-1] = merged[-1] + run
    if not 2 <= len(merged) <= _MOST_BANDS:
        return []
    return [_band(page, run, above, below) for above, run, below in _with_neighbours(merged)]


def _with_neighbours(runs: list[list[int]]) -> list[tuple[list[int], list[int], list[int]]]:
    return list(zip([[], *runs[:-1]], runs, [*runs[1:], []], strict=True))


def _differ(one: Tones, other: Tones) -> bool:
    inks = sorted((max(one.ink, 0.01), max(other.ink, 0.01)))
    step = max(abs(one.clutter - other.clutter), 2 * abs(one.ground - other.ground))
    return inks[1] > _INK_RATIO * inks[0] or step > _CLUTTER_STEP * inks[1]


def _band(page: Region, run: list[int], above: list[int], below: list[int]) -> Region:
    """The band ends midway to the next one, in the white between two lines."""

    def top(part: list[int]) -> int:
        return min(page.lines[i].box.y for i in part)

    def bottom(part: list[int]) -> int:
        return max(page.lines[i].box.bottom for i in part)

    first = (bottom(above) + top(run)) / 2 if above else page.box.y
    last = (bottom(run) + top(below)) / 2 if below else page.box.bottom
    box = Box.between(page.box.x, min(first, top(run) + 0.3 * page.height), page.box.right, last)
    lines, tones = tuple(page.lines[i] for i in run), tuple(page.tones[i] for i in run)
    return Region(box, lines, page.height, tones, page.invert)


def spread_sample(region: Region) -> list[TextLine]:
    """The lines in an order whose every beginning is spread over the region. Scraps come last."""
    usual = np.percentile([line.letters for line in region.lines], 60)
    # Steps of the golden ratio never bunch.
    order = np.argsort((np.arange(len(region.lines)) * 0.618034 + 0.5) % 1, kind="stable")
    ranks = np.argsort(order, kind="stable")
    places = sorted(range(len(ranks)), key=lambda step: region.lines[ranks[step]].letters < 0.4 * usual)
    return [region.lines[ranks[step]] for step in places]


def first_lines(lines: Sequence[TextLine], letters: float) -> Sequence[TextLine]:
    """As few as hold that many letters."""
    # Letters that touch were counted as one.
    counts = np.cumsum([max(line.letters, round(line.box.w / line.thickness)) for line in lines])
    return lines[: int(np.searchsorted(counts, letters)) + 1]
