"""A page whose truth is known, and the rows that it gives a classifier."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.imaging.darkness import square
from inkwise.model.pixels import Array, Bitmap, Grey
from inkwise.proof.classifier import BLURRED, INK, NOISE, PATTERN
from inkwise.proof.planes import Planes
from inkwise.proof.proposals import Areas, Proposals, Strokes
from training.chance import Chance

UNKNOWN = 4  # in a truth, beside the classifier's classes


@dataclass(frozen=True)
class Specimen:
    scan: Array  # RGB or grey bytes
    truth: Grey  # each pixel's class
    bitmap: Bitmap  # a version of it, with whatever faults
    height: float  # of the type


class Rows(NamedTuple):
    features: Array
    classes: Array
    weights: Array


def rows_of(specimen: Specimen, chance: Chance, most: int, weight: float = 1) -> tuple[Rows, Rows]:
    """Of its strokes and of its areas. Of each class, missing or kept, at most `most` strokes are taken."""
    planes = Planes(specimen.scan, specimen.bitmap, specimen.height)
    truth = cv2.resize(specimen.truth, planes.frame[2:], interpolation=cv2.INTER_NEAREST_EXACT)
    strokes = Strokes(planes)
    classes = _classes(strokes, np.where(truth == NOISE, cv2.dilate(truth, square(3)), truth))
    size = strokes.area / planes.height**2
    # A dot that stands alone can't be told from a fleck, and no reader misses it.
    around = cv2.boxFilter(
        (truth != NOISE).view(np.uint8), cv2.CV_32F, square(3 * planes.height).shape, normalize=False
    )
    is_alone = around[strokes.top, strokes.left] < 2.5 * strokes.area
    classes[is_alone & (size < 0.04) & ~strokes.kept] = NOISE
    # The plainest noise is the hardest, and a letter matters more than a speck.
    plainness = np.where(classes == NOISE, np.sqrt(size) * strokes.depth, 1)
    order = np.argsort(chance.generator.exponential(size=len(strokes)) / plainness**2)
    weights, taken = np.sqrt(np.clip(size / 0.15, 0.1, 12)), []
    for one, kept in product(range(UNKNOWN), (False, True)):
        taken.append(group := order[((classes == one) & (strokes.kept == kept))[order]][:most])
        # A page's one lost sign counts for more than one of its hundred.
        weights[group] *= weight if one == NOISE else np.clip(40 / max(1, len(group)), 1, 30) ** 0.6
    rows = np.concatenate(taken)
    areas = [_area_rows(planes, truth, kept) for kept in (False, True)]
    return Rows(strokes.features[rows], classes[rows], weights[rows]), joined(areas)


def _area_rows(planes: Planes, truth: Grey, kept: bool) -> Rows:
    areas = Areas(planes, kept)
    classes = _classes(areas, planes.coarse(truth))
    known = (classes <= INK) & (kept | areas.lacks_ink)
    size = np.clip(areas.area * (planes.cell / planes.height) ** 2 / 4, 0.25, 9)
    return Rows(areas.features[known], classes[known], np.sqrt(size[known]))


def joined(parts: list[Rows]) -> Rows:
    return Rows(*map(np.concatenate, zip(*parts, strict=True)))


def _classes(proposals: Proposals, truth: Grey) -> Array:
    """A piece that is part one thing and part another teaches nothing."""
    under = proposals.on(truth)
    shares = np.array([proposals.mean(under == one) for one in (NOISE, INK, BLURRED, PATTERN)])
    classes: Array = np.where(
        shares[1:].sum(axis=0) > 0.3 + 0.6 * shares[NOISE], 1 + shares[1:].argmax(axis=0), UNKNOWN
    )
    classes[shares[NOISE] > 0.72] = NOISE
    return classes
