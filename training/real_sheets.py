"""Sheets cut from labelled real pages, at many sizes and strengths."""

from collections.abc import Iterator, Sequence
from functools import reduce

import cv2
import numpy as np

from inkwise.model.box import Box
from inkwise.render.methods.learned.resampling import EXACT
from training.chance import FINE, SIDE, Chance, blurred
from training.grounds import ground
from training.phrases import Phrase
from training.real_pages import LABEL_HEIGHT, RealPage
from training.scanner import scanned
from training.sheets import Sheet


def real_sheet(chance: Chance, pages: Sequence[RealPage]) -> Sheet:
    page = chance.pick(pages)
    side = min(round(SIDE * chance.scale(0.8, 1.25)), *page.scan.shape[:2])
    y, x = (chance.below(length - side + 1) for length in page.scan.shape[:2])
    scan = EXACT.scan(page.scan[y : y + side, x : x + side], (SIDE, SIDE))
    window = Box(x, y, side, side).scaled(2)
    ink, trust = (
        cv2.resize(part[window.slices], (FINE, FINE)) / np.float32(255) for part in (page.label, page.trust)
    )
    phrases, elsewhere = tuple(_phrases(page, window)), page.ink_darkness
    if chance.happens(0.25):  # mirrored, as the other side shows through
        grey = cv2.cvtColor(scan, cv2.COLOR_RGB2GRAY)
        back = np.clip(1 - grey / np.float32(max(1, np.percentile(grey[::4, ::4], 70))), 0, 1)
        back = blurred(np.roll(back[:, ::-1], chance.below(SIDE), axis=0), chance.scale(0.9, 1.8))
        scan = (scan * (1 - chance.between(0.15, 0.55) * back[..., None])).round().astype(np.uint8)
    if chance.happens(0.3):  # faded
        paper = np.percentile(scan[::8, ::8], 80, axis=(0, 1))
        left = chance.scale(0.3, 1)
        scan = (paper + left * (scan - paper)).round().astype(np.uint8)
        elsewhere *= left if chance.happens(0.7) else 1
    elif chance.happens(0.15):
        scan = (scan * ground(chance, [phrase.box for phrase in phrases])).round().astype(np.uint8)
    if chance.happens(0.3):  # scanned again, and worse
        light = scan * np.float32(1 / 255)
        contrast = float(np.subtract(*np.percentile(light[::4, ::4, 1], (70, 1))))
        scan = scanned(chance, light, LABEL_HEIGHT / 2, contrast)[0]
    if chance.happens(0.35):
        scan = cv2.cvtColor(scan, cv2.COLOR_RGB2GRAY)
    return Sheet(scan, ink, trust, phrases, elsewhere)


def _phrases(page: RealPage, window: Box) -> Iterator[Phrase]:
    for run in page.runs:
        if words := [word for word in run if word.box == word.box.intersection(window)]:
            box = reduce(Box.union, (word.box for word in words)).moved(-window.x, -window.y)
            # Tesseract leaves room for ascenders and descenders, also where a phrase has none.
            box = box.grown(2, max(0, 1.25 * LABEL_HEIGHT - box.h) / 2).scaled(FINE / window.w)
            yield Phrase(box, page.lang, " ".join(word.text for word in words))
