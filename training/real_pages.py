"""Labels for real scans, which have a transcription and no pixel truth.

Version 1 of the network gives the pixels, and Tesseract checks them: its ink is trusted in the words that
then read as the transcription has them. Those words are kept with their text.
"""

import json
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
import pytesseract

from benchmarks.corpus import Sample
from benchmarks.word_accuracy import bag
from inkwise.imaging.colour import to_grey
from inkwise.imaging.darkness import darkness, paper_level, square
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey
from inkwise.model.reading import Word
from inkwise.ocr.tesseract.tsv import reading_from_tsv
from inkwise.render.detectors.survey import survey
from inkwise.render.methods.learned.method import Learned
from inkwise.render.methods.learned.resampling import EXACT

LABEL_HEIGHT = 34  # of the type, in a label's pixels
TRUSTED, DOUBTED = 255, 64  # a label's weight in the loss, of 255


class RealPage(NamedTuple):
    scan: Array  # in colour, with its type at half of LABEL_HEIGHT
    label: Grey  # the probability of ink, of 255; twice as large
    trust: Grey  # in each pixel of the label
    ink_darkness: float  # of 255
    lang: str
    runs: list[list[Word]]  # of neighbours in a line that were all read rightly; in the label's pixels


def labelled(sample: Sample, cache: Path) -> RealPage:
    file = cache / f"{sample.set_name}-{sample.path.stem}.npz"
    if not file.exists():
        pixels = sample.page().pixels
        colour = pixels if pixels.ndim == 3 else cv2.cvtColor(pixels, cv2.COLOR_GRAY2RGB)
        scale = LABEL_HEIGHT / 2 / survey(to_grey(pixels)).height
        scan = EXACT.scan(colour, (round(scale * pixels.shape[1]), round(scale * pixels.shape[0])))
        label = cv2.bitwise_not(Learned(v=1, h=LABEL_HEIGHT).ink_map(scan, 2))
        runs = _right_words(label, sample)
        cache.mkdir(parents=True, exist_ok=True)
        draft = file.with_suffix(".part.npz")
        words = json.dumps([[word.model_dump() for word in run] for run in runs])
        np.savez(draft, scan=scan, label=label, runs=words)
        draft.replace(file)
    with np.load(file) as stored:
        runs = [list(map(Word.model_validate, run)) for run in json.loads(str(stored["runs"]))]
        scan, label = stored["scan"], stored["label"]
    grey = to_grey(scan)
    dark = darkness(grey, paper_level(grey, LABEL_HEIGHT / 2))
    ink_darkness = float(np.percentile(dark[label[::2, ::2] > 127], 85))
    return RealPage(scan, label, _trust(label, runs), ink_darkness, sample.lang, runs)


def _right_words(label: Grey, sample: Sample) -> list[list[Word]]:
    truth = bag(sample.truth)

    def is_right(word: Word) -> bool:
        return bool(parts := bag(word.text)) and parts <= truth

    bitmap = cv2.threshold(label, 127, 255, cv2.THRESH_BINARY_INV)[1]
    tsv = pytesseract.image_to_data(bitmap, sample.lang, "--dpi 300 -c tessedit_do_invert=0")
    lines = reading_from_tsv(tsv).lines
    return [list(run) for line in lines for right, run in groupby(line.words, is_right) if right]


def _trust(label: Grey, runs: list[list[Word]]) -> Grey:
    """Weight each pixel of a label. Ink outside the right words may be a stain or a broken letter."""
    near_ink = cv2.dilate(cv2.threshold(label, 64, 255, cv2.THRESH_BINARY)[1], square(LABEL_HEIGHT / 2))
    trust = np.where(near_ink, np.uint8(DOUBTED), np.uint8(TRUSTED))
    margin = LABEL_HEIGHT // 8
    for word in (word for run in runs for word in run):
        trust[word.box.grown(margin, margin).intersection(Box.of(label)).slices] = TRUSTED
    return trust
