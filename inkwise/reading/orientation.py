"""Which way each line reads, and with that which way up the page is. In doubt, both are tried."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from inkwise.analysis.line_fitting import fitted
from inkwise.analysis.lines import spread_sample
from inkwise.model.box import Box
from inkwise.model.segmentation import PageLine
from inkwise.ocr.tesseract.languages import vertical_models
from inkwise.reading.table import LineTable, is_legible, legibility

_log = logging.getLogger(__name__)
_SAMPLE = 100  # letters that are read each way
_SURELY_UPRIGHT = 0.5  # the legibility at which no other way is tried
_READABLE, _CLEARLY_BETTER = (
    0.25,
    1.6,
)  # another way's least legibility, and its least ratio to the usual way's


class Way(NamedTuple):
    """How the page's main lines read."""

    heading: int  # degrees clockwise from the x axis, in right angles
    in_columns: bool

    @property
    def turn(self) -> int:
        """The clockwise turn that sets the page upright."""
        return (90 * self.in_columns - self.heading) % 360

    def taken_by(self, rough: PageLine) -> PageLine:
        return replace(rough.reversed() if self.heading >= 180 else rough, is_column=self.in_columns)


UPRIGHT = Way(0, False)


def main_lines(rough: Sequence[PageLine]) -> tuple[int, list[PageLine]]:
    """The heading, 0 or 90, of most of the page's writing, and the lines that have it."""
    by_heading = {heading: [line for line in rough if _heading(line) == heading] for heading in (0, 90)}
    return max(by_heading.items(), key=lambda pair: sum(line.length / line.thickness - 1 for line in pair[1]))


def find_way(rough: Sequence[PageLine], table: LineTable) -> tuple[Way, float]:
    """With the legibility of a few lines that way."""
    (heading, lines), grey = main_lines(rough), table.canvas.scan.grey()
    sample = spread_sample(lines, _SAMPLE)
    kinds = (False, True) if vertical_models(table.session.options.lang) else (False,)
    ways = sorted(
        (Way(heading + back, kind) for back in (0, 180) for kind in kinds), key=lambda way: way.turn > 0
    )
    found: dict[Way, float] = {}
    for way in ways:
        found[way] = legibility(table.read([fitted(way.taken_by(line), grey) for line in sample]))
        if found[way] >= _SURELY_UPRIGHT and (way.turn == 0 or way == ways[-1]) and not kinds[1:]:
            break
    _log.debug("the legibility by way is %s", found)
    best, usual = max(found, key=found.__getitem__), UPRIGHT if ways[0].turn else ways[0]
    is_better = found[best] >= max(_READABLE, _CLEARLY_BETTER * found.get(usual, 0))
    return (best, found[best]) if is_better else (usual, found.get(usual, 0))


def settled_lines(
    rough: Sequence[PageLine], way: Way, dark_grounds: Sequence[Box], table: LineTable
) -> list[PageLine]:
    """Each line fitted to its ink, in the direction and the polarity in which it reads best."""
    grey, has_columns = table.canvas.scan.grey(), bool(vertical_models(table.session.options.lang))
    choices: list[list[PageLine]] = []
    for line in rough:
        if _heading(line) == way.heading % 180:
            turns = [way.taken_by(line)]
        elif line.length < 1.8 * line.thickness:  # too short to have a heading of its own
            turns = [_as_a_square(line, way)]
        else:  # a column's head or a note in the margin; a level heading among columns
            turns = [
                line,
                line.reversed(),
                *[replace(line, is_column=True)] * (has_columns and not way.in_columns),
            ]
        choices.append([fitted(one, grey) for one in turns])
        is_on_dark = any(map(line.box.lies_in, dark_grounds))
        if (first := choices[-1][0]).is_light or is_on_dark:
            choices[-1] += [fitted(one, grey, not first.is_light) for one in turns]
    doubtful = [lines for lines in choices if lines[1:]]
    firsts = table.read([lines[0] for lines in doubtful])
    doubtful = [
        lines
        for lines, one in zip(doubtful, firsts, strict=True)
        if one.confidence < 0.7 or not is_legible(one)
    ]
    table.read([line for lines in doubtful for line in lines])
    best = {lines[0]: _best_read(lines, table) for lines in doubtful}
    return [best.get(lines[0], lines[0]) for lines in choices]


def _best_read(choices: Sequence[PageLine], table: LineTable) -> PageLine:
    """What reads no way stays as it looks."""
    sure = [reading.sure_letters for reading in table.read(choices)]
    return choices[int(np.argmax(sure))] if max(sure) > sure[0] + 1 else choices[0]


def _heading(rough: PageLine) -> int:
    return 90 * (round(rough.heading / 90) % 2)


def _as_a_square(rough: PageLine, way: Way) -> PageLine:
    """The same box, running the page's way."""
    along = np.array([np.cos(np.radians(way.heading)), np.sin(np.radians(way.heading))])
    middle = rough.baseline.mean(axis=0)
    half, reach = 0.42 * rough.length, 0.7 * rough.thickness
    return PageLine(rough.id, middle + np.outer([-reach, reach], along), half, half, is_column=way.in_columns)
