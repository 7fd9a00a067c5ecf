"""A page whose truth is known, and the rows that it gives a classifier."""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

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


def rows_of(specimen: Specimen, chance: Chance, most: int) -> tuple[Rows, Rows]:
    """Of its strokes and of its areas. Of each class, missing or kept, at most `most` are taken."""
    planes = Planes(specimen.scan, specimen.bitmap, specimen.height)
    truth = cv2.resize(specimen.truth, planes.frame[2:], interpolation=cv2.INTER_NEAREST_EXACT)
    wider = np.where(truth == NOISE, cv2.dilate(truth, np.ones((3, 3), np.uint8)), truth)
    strokes = Strokes(planes)
    classes = _classes(strokes, wider)
    order = chance.generator.permutation(len(strokes))
    groups = [
        order[((classes == one) & (strokes.kept == kept))[order]] for one in range(UNKNOWN) for kept in (0, 1)
    ]
    taken = np.concatenate([group[:most] for group in groups])
    # A letter matters more than a speck.
    weights = np.sqrt(np.clip(strokes.area / planes.height**2 / 0.15, 0.1, 12))
    parts = []
    for kept in (False, True):
        areas = Areas(planes, kept)
        found = _classes(areas, planes.coarse(truth))
        known = (found <= INK) & (kept | areas.lacks_ink)
        size = np.clip(areas.area * (planes.cell / planes.height) ** 2 / 4, 0.25, 9)
        parts.append(Rows(areas.features[known], found[known], np.sqrt(size[known])))
    return Rows(strokes.features[taken], classes[taken], weights[taken]), joined(parts)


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
