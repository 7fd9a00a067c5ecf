"""Labels for real scans, which have a transcription and no pixel truth.

A word that Tesseract reads rightly from a classical threshold takes that threshold's pixels. What lies clear
of all ink and of every doubtful word is paper. The rest of the page has no label.
"""

import unicodedata
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np
import pytesseract

from benchmarks.corpus import Sample
from inkwise.imaging.colour import to_grey
from inkwise.imaging.darkness import darkness, paper_level, square
from inkwise.layout.survey import survey
from inkwise.methods.classical.ink_level import InkLevel
from inkwise.model.pixels import Array, Grey

LABEL_HEIGHT = 34  # of the type, in a label's pixels
PAPER, UNKNOWN, INK = 0, 128, 255

# The outline's level, then the floor and the core as shares of the page's ink.
_CUTS = ((0.42, 0.14, 0.35), (0.5, 0.35, 0.6))


def labelled(sample: Sample, cache: Path) -> tuple[Array, Grey]:
    """The scan in colour with its type at half of LABEL_HEIGHT, and its label, twice as large."""
    file = cache / f"{sample.set_name}-{sample.path.stem}.npz"
    if not file.exists():
        pixels = sample.page().pixels
        colour = pixels if pixels.ndim == 3 else cv2.cvtColor(pixels, cv2.COLOR_GRAY2RGB)
        scale = LABEL_HEIGHT / 2 / survey(to_grey(pixels)).height
        width, height = round(scale * pixels.shape[1]), round(scale * pixels.shape[0])
        label = _label(_resized(to_grey(pixels), 2 * width, 2 * height), sample)
        cache.mkdir(parents=True, exist_ok=True)
        draft = file.with_suffix(".part.npz")
        np.savez(draft, scan=_resized(colour, width, height), label=label)
        draft.replace(file)
    with np.load(file) as stored:
        return stored["scan"], stored["label"]


def _resized(pixels: Array, width: int, height: int) -> Array:
    shrinks = width < pixels.shape[1]
    return cv2.resize(pixels, (width, height), interpolation=cv2.INTER_AREA if shrinks else cv2.INTER_CUBIC)


def _label(grey: Grey, sample: Sample) -> Grey:
    true_words = {_letters(word) for word in sample.truth.split()}
    label = np.full_like(grey, UNKNOWN)
    for number, ink in enumerate(_candidates(grey)):
        words = list(_words(ink, sample.lang))
        right = [box for text, box in words if len(text) > 1 and text in true_words]
        if number == 0:
            label[cv2.dilate(ink, square(0.5 * LABEL_HEIGHT)) == 0] = PAPER
            for _, box in words:
                label[box] = UNKNOWN
        for box in right:
            np.copyto(label[box], ink[box], where=label[box] == UNKNOWN)
        if len(right) > 0.7 * len(sample.truth.split()):
            break
    return label


def _candidates(grey: Grey) -> Iterator[Grey]:
    grey = cv2.GaussianBlur(grey, (0, 0), 0.025 * LABEL_HEIGHT)
    level = float(np.percentile(darkness(grey, paper_level(grey, 1.2 * LABEL_HEIGHT))[::3, ::3], 99)) / 255
    for t, floor, core in _CUTS:
        method = InkLevel(
            h=LABEL_HEIGHT, t=t, w=11, floor=floor * level, core=core * level, fleck=core * level
        )
        yield cv2.bitwise_not(method.apply(grey))


def _words(ink: Grey, lang: str) -> Iterator[tuple[str, tuple[slice, slice]]]:
    read = pytesseract.image_to_data(
        cv2.bitwise_not(ink), lang, "--dpi 300 -c tessedit_do_invert=0", output_type=pytesseract.Output.DICT
    )
    margin = LABEL_HEIGHT // 8
    for text, x, y, w, h in zip(
        *(read[key] for key in ("text", "left", "top", "width", "height")), strict=True
    ):
        if str(text).strip():
            rows, columns = (
                slice(max(0, y - margin), y + h + margin),
                slice(max(0, x - margin), x + w + margin),
            )
            yield _letters(str(text)), (rows, columns)


def _letters(word: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", word)))
