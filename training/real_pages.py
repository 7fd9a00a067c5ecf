"""Labels for real scans, which have a transcription and no pixel truth.

A word that Tesseract reads rightly from a classical threshold takes that threshold's pixels. What lies clear
of all ink and of every doubtful word is paper. The rest of the page has no label. Words that it reads
rightly, from a threshold or from the scan, are kept with their text.
"""

import json
from collections.abc import Iterator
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
from inkwise.model.reading import Reading, Word
from inkwise.ocr.tesseract.tsv import reading_from_tsv
from inkwise.render.detectors.survey import survey
from inkwise.render.methods.classical.ink_level import InkLevel

LABEL_HEIGHT = 34  # of the type, in a label's pixels
PAPER, UNKNOWN, INK = 0, 128, 255

# The outline's level, then the floor and the core as shares of the page's ink.
_CUTS = ((0.42, 0.14, 0.35), (0.5, 0.35, 0.6))


class RealPage(NamedTuple):
    scan: Array  # in colour, with its type at half of LABEL_HEIGHT
    label: Grey  # twice as large
    lang: str
    runs: list[list[Word]]  # of neighbours in a line that were all read rightly; in the label's pixels


def labelled(sample: Sample, cache: Path) -> RealPage:
    file = cache / f"{sample.set_name}-{sample.path.stem}.npz"
    if not file.exists():
        pixels = sample.page().pixels
        colour = pixels if pixels.ndim == 3 else cv2.cvtColor(pixels, cv2.COLOR_GRAY2RGB)
        scale = LABEL_HEIGHT / 2 / survey(to_grey(pixels)).height
        width, height = round(scale * pixels.shape[1]), round(scale * pixels.shape[0])
        label, runs = _label(_resized(to_grey(pixels), 2 * width, 2 * height), sample)
        cache.mkdir(parents=True, exist_ok=True)
        draft = file.with_suffix(".part.npz")
        words = json.dumps([[word.model_dump() for word in run] for run in runs])
        np.savez(draft, scan=_resized(colour, width, height), label=label, runs=words)
        draft.replace(file)
    with np.load(file) as stored:
        runs = [list(map(Word.model_validate, run)) for run in json.loads(str(stored["runs"]))]
        return RealPage(stored["scan"], stored["label"], sample.lang, runs)


def _resized(pixels: Array, width: int, height: int) -> Array:
    shrinks = width < pixels.shape[1]
    return cv2.resize(pixels, (width, height), interpolation=cv2.INTER_AREA if shrinks else cv2.INTER_CUBIC)


def _label(grey: Grey, sample: Sample) -> tuple[Grey, list[list[Word]]]:
    truth = bag(sample.truth)

    def is_right(word: Word) -> bool:
        return bool(parts := bag(word.text)) and parts <= truth

    label, readings = np.full_like(grey, UNKNOWN), [_read(grey, sample.lang)]
    for number, ink in enumerate(_candidates(grey)):
        readings.append(reading := _read(cv2.bitwise_not(ink), sample.lang))
        right = [word for word in reading.words if len(word.text) > 1 and is_right(word)]
        if number == 0:
            label[cv2.dilate(ink, square(0.5 * LABEL_HEIGHT)) == 0] = PAPER
            for word in reading.words:
                label[_around(word, label)] = UNKNOWN
        for box in (_around(word, label) for word in right):
            np.copyto(label[box], ink[box], where=label[box] == UNKNOWN)
        if len(right) > 0.5 * len(sample.truth.split()):
            break
    lines = (line for reading in readings for line in reading.lines)
    return label, [list(run) for line in lines for right, run in groupby(line.words, is_right) if right]


def _candidates(grey: Grey) -> Iterator[Grey]:
    grey = cv2.GaussianBlur(grey, (0, 0), 0.025 * LABEL_HEIGHT)
    level = float(np.percentile(darkness(grey, paper_level(grey, 1.2 * LABEL_HEIGHT))[::3, ::3], 99)) / 255
    for t, floor, core in _CUTS:
        method = InkLevel(
            h=LABEL_HEIGHT, t=t, w=11, floor=floor * level, core=core * level, fleck=core * level
        )
        yield cv2.bitwise_not(method.apply(grey))


def _read(image: Grey, lang: str) -> Reading:
    return reading_from_tsv(pytesseract.image_to_data(image, lang, "--dpi 300 -c tessedit_do_invert=0"))


def _around(word: Word, label: Grey) -> tuple[slice, slice]:
    margin = LABEL_HEIGHT // 8
    return word.box.grown(margin, margin).intersection(Box.of(label)).slices
