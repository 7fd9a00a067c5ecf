"""Sheets cut from labelled real pages, at many sizes and strengths."""

from collections.abc import Sequence

import cv2
import numpy as np

from inkwise.model.pixels import Array, Grey
from training.chance import FINE, SIDE, Chance, blurred
from training.inking import target
from training.real_pages import INK, UNKNOWN
from training.sheets import Sheet


def real_sheet(chance: Chance, pages: Sequence[tuple[Array, Grey]]) -> Sheet:
    scan, label = chance.pick(pages)
    side = min(round(SIDE * chance.scale(0.8, 1.25)), *scan.shape[:2])
    y, x = (chance.below(length - side + 1) for length in scan.shape[:2])
    scan = cv2.resize(scan[y : y + side, x : x + side], (SIDE, SIDE), interpolation=cv2.INTER_CUBIC)
    label = label[2 * y : 2 * (y + side), 2 * x : 2 * (x + side)]
    ink, unknown = (cv2.resize((label == value).astype(np.float32), (FINE, FINE)) for value in (INK, UNKNOWN))
    if chance.happens(0.25):  # mirrored, as the other side shows through
        grey = cv2.cvtColor(scan, cv2.COLOR_RGB2GRAY)
        back = np.clip(1 - grey / np.float32(max(1, np.percentile(grey[::4, ::4], 70))), 0, 1)
        back = blurred(np.roll(back[:, ::-1], chance.below(SIDE), axis=0), chance.scale(0.6, 1.8))
        scan = (scan * (1 - chance.between(0.15, 0.55) * back[..., None])).round().astype(np.uint8)
    if chance.happens(0.3):  # faded
        paper = np.percentile(scan[::8, ::8], 80, axis=(0, 1))
        scan = (paper + chance.scale(0.3, 1) * (scan - paper)).round().astype(np.uint8)
    if chance.happens(0.35):
        scan = cv2.cvtColor(scan, cv2.COLOR_RGB2GRAY)
    return Sheet(scan, target(ink, 0), known=unknown == 0)
