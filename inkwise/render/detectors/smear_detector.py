"""The simple text detector of Wu and Manmatha, "Extracting text from greyscale images", 1995, section 4.1.

Reduce, filter along x with an odd Gabor, threshold, smear along x, and keep the components shaped like text.
The paper leaves the reduction and the threshold to the user. Here a few of each are tried, and those whose
boxes hold the most stroke contrast come first. The constants were chosen on drawn and real pages.
"""

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.histogram import histogram, quantile
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey, Mask
from inkwise.render.detectors.chips import joined_into_lines

_MOST_PIXELS = 2_500_000
_REDUCTIONS = 3
_SIGMA = 1.1
_TAPS = np.arange(-4, 5)
_GABOR = np.exp(-(_TAPS**2) / (2 * 1.5**2)) * np.sin(_TAPS * 2 * np.pi / 8)
_GABOR /= _GABOR[_TAPS > 0].sum()  # a step of n grey levels answers n
_FAINTEST_EDGE = 6
_SHARES_OF_STRONGEST = (0.06, 0.15, 0.28, 0.42, 0.55)
_SMEAR = np.ones((1, 19), np.uint8)
_BRIDGE = np.ones((1, 11), np.uint8)
_PROFILE = (41, 1)
_LINE_PITCH = np.ones((15, 1), np.uint8)
_LOWEST, _TALLEST = 4, 60
_LEAST_FILL = 0.3
_LEAST_MERIT = 0.2  # as a share of the best
_LEAST_STANDING_OUT = 2.4  # a line's edge energy over that just above or below it


class _Attempt(NamedTuple):
    merit: float
    boxes: list[Box]


def detect(grey: Grey) -> list[Box]:
    """Boxes around lines or runs of words, dark or light, from the top down."""
    attempts = [attempt for factor, reduced in _reductions(grey) for attempt in _attempts(reduced, factor)]
    attempts.sort(key=lambda attempt: -attempt.merit)
    best = attempts[0].boxes
    if not best:
        return []
    usual = np.median(np.repeat([run.h for run in best], [run.w for run in best]))
    runs = [run for run in best if run.h >= 0.4 * usual]
    taken = np.zeros(grey.shape, bool)
    for run in runs:
        taken[run.slices] = True
    # The others add the long runs that the best one missed: pale lines, headlines, lines that ran together.
    for merit, boxes in attempts[1:]:
        for box in boxes if merit >= _LEAST_MERIT * attempts[0].merit else ():
            if 0.7 * usual <= box.h <= box.w / 4 and np.count_nonzero(taken[box.slices]) < 0.15 * box.area:
                taken[box.slices] = True
                runs.append(box)
    return joined_into_lines([run.intersection(Box.of(grey)) for run in runs])


def _reductions(grey: Grey) -> Iterator[tuple[int, Grey]]:
    factor = 1
    while grey.size > _MOST_PIXELS:
        factor, grey = 2 * factor, cv2.pyrDown(grey)
    for _ in range(_REDUCTIONS):
        yield factor, cv2.GaussianBlur(grey, (0, 0), _SIGMA)
        factor, grey = 2 * factor, cv2.pyrDown(grey)


def _attempts(grey: Grey, factor: int) -> Iterator[_Attempt]:
    edges = cv2.convertScaleAbs(cv2.filter2D(grey, cv2.CV_16S, _GABOR[None]))
    energy = cv2.integral2(edges, sdepth=cv2.CV_64F)[1]
    # Between two close lines the edges thin out; cutting there parts a descender from the next line.
    profile = cv2.blur(edges, _PROFILE)
    on_line = cv2.compare(profile, cv2.dilate(profile, _LINE_PITCH) // 2, cv2.CMP_GT)
    counts = histogram(edges)
    faintest, strongest = max(_FAINTEST_EDGE, 2.5 * quantile(counts, 0.5)), quantile(counts, 0.998)
    for threshold in sorted({max(faintest, share * strongest) for share in _SHARES_OF_STRONGEST}):
        strong = cv2.threshold(edges, threshold, 255, cv2.THRESH_BINARY)[1]
        smeared = cv2.bitwise_and(cv2.morphologyEx(strong, cv2.MORPH_CLOSE, _SMEAR), on_line)
        merit, boxes = _text_among(Components(cv2.morphologyEx(smeared, cv2.MORPH_OPEN, _BRIDGE)), energy)
        yield _Attempt(merit * factor, [_with_ascenders(box, strong).scaled(factor) for box in boxes])


def _text_among(smears: Components, energy: Array) -> _Attempt:
    x, y, w, h = smears.x, smears.y, smears.w, smears.h

    def energy_over(rows: Array) -> tuple[Array, Array]:
        """The sum over each box with `rows` more above and below, and the area summed."""
        top, bottom = np.maximum(y - rows, 0), np.minimum(y + h + rows, len(energy) - 1)
        total = energy[bottom, x + w] - energy[top, x + w] - energy[bottom, x] + energy[top, x]
        return total, (bottom - top) * w

    (own, area), (wider, wider_area) = energy_over(0 * h), energy_over(h // 3 + 2)
    # Over the smear's area, since a slanted line fills little of its box.
    inside, around = own / np.maximum(smears.area, 1), (wider - own) / np.maximum(wider_area - area, 1)
    text = (h >= _LOWEST) & (h <= _TALLEST) & (w >= h) & (smears.area >= _LEAST_FILL * w * h)
    text &= inside >= _LEAST_STANDING_OUT * around
    # Plain area would reward merged lines, and plain length the fragments of one line.
    merit = (
        (inside - _LEAST_STANDING_OUT * around) * smears.area * w / np.maximum((w + 2 * h) * np.sqrt(h), 1)
    )
    return _Attempt(float(merit[text].sum()), smears.boxes(text))


def _with_ascenders(box: Box, strong: Mask) -> Box:
    """Extend a box, which holds only the x-height, by the rows that its ascenders and descenders reach."""
    columns, most = strong[:, box.x : box.right], box.h // 2
    above = columns[max(0, box.y - most) : box.y].max(1)[::-1] > 0
    below = columns[box.bottom : box.bottom + most].max(1) > 0
    up, down = int(above.cumprod().sum()), int(below.cumprod().sum())
    return Box(box.x, box.y - up, box.w, box.h + up + down)
