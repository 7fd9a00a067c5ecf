"""What is written outside a sheet: a slip, a label, a ruler, or a stray part of the page."""

import cv2
import numpy as np

from inkwise.analysis.grounds import Grounds, at
from inkwise.analysis.writing import centres, in_rows, written_marks
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey, Mask

_FEWEST_ON_THE_BED = 4  # letters; on paper, one mark is enough
_FARTHEST = 8  # pixels kept around a mark


def find_slips(grounds: Grounds, main: int, inside: Mask, grey: Grey, marks: Array) -> list[tuple[Box, bool]]:
    """Boxes in the pixels of `inside`, and whether each is on the sheet's own paper. `marks` are `grey`'s."""
    shrink = np.divide(inside.shape, grey.shape)[::-1]
    is_paper = grounds.like(main, darker=0.55)
    is_label = (grounds.colour[:, 0] > 0.75 * grounds.colour[main, 0]) & (grounds.rim_share < 0.1)
    places = centres(marks) * shrink
    alone = marks[(is_paper | is_label)[at(grounds.labels, places)] & at(grounds.is_even, places)]
    written = np.concatenate([alone, in_rows(marks), in_rows(written_marks(cv2.bitwise_not(grey)))])
    written = np.unique(written[at(inside, centres(written) * shrink) == 0], axis=0)
    # The grain of a desk ends in a row of stubs at the sheet's edge.
    stubs = (cv2.dilate(inside, square(13)) > 0) & ~is_paper[grounds.labels]
    written = written[~at(stubs, centres(written) * shrink)]
    places = centres(written) * shrink
    ground = at(grounds.labels, places)

    around = _around(written[:, :4] * np.tile(shrink, 2), Box.of(inside))
    # A slip stays whole, with whatever is drawn on it.
    is_slip = (np.bincount(ground, minlength=grounds.count) >= 3) & (grounds.mean(inside) < 25)
    around |= grounds.mask(is_slip & (is_paper | is_label) & (grounds.rim_share < 0.15))
    groups = Components(around)
    group, is_even = at(groups.labels, places), at(grounds.is_even, places)
    count = np.bincount(group, minlength=groups.count)
    on_paper = np.bincount(group, is_paper[ground] & is_even, groups.count)
    on_label = np.bincount(group, is_label[ground] & is_even, groups.count)
    chosen = np.flatnonzero((count >= _FEWEST_ON_THE_BED) | (on_paper + on_label > 0))
    return [(groups.box(int(label)), bool(2 * on_paper[label] > count[label])) for label in chosen]


def _around(boxes: Array, frame: Box) -> Mask:
    around = np.zeros((frame.h, frame.w), np.uint8)
    for x, y, w, h in boxes.tolist():
        reach = min(max(w, h) + 1, _FARTHEST)
        around[Box.between(x, y, x + w, y + h).grown(reach, reach).intersection(frame).slices] = 255
    return around
