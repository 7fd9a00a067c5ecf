"""Counts the spoilt results: those with a line destroyed and not listed, or with blots.

It needs no transcription. RapidOCR, as it ships, finds and reads the scan's lines, so the measure shares
nothing with Inkwise's own proof but PP-OCR's weights. The results must have their scans' shape.
"""

import argparse
import json
from functools import partial
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from rapidfuzz.distance import LCSseq

from benchmarks.corpus import Sample, add_corpus_arguments, chosen_samples
from benchmarks.second_engine import as_shown, rapid_ocr
from benchmarks.stock_tesseract import on_every_core, remembered
from benchmarks.word_accuracy import words
from inkwise.decode.reader import read_page
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey

_SURE, _FEWEST_LETTERS = 0.9, 4  # of a line that counts
_ALIKE = 0.75  # the correlation with the scan from which a line is whole
_TILES, _BLACK, _BRIGHT = 60, 0.4, 0.75  # along the page; a blot's ink; its share of the scan's usual grey
_MOST_BLOTS = 2


class Damage(NamedTuple):
    destroyed: int  # lines
    unlisted: int  # of those
    blots: int  # tiles

    @property
    def spoils(self) -> bool:
        return self.unlisted > 0 or self.blots > _MOST_BLOTS


def measure(results: Path, sample: Sample) -> Damage:
    shown, bitmap = as_shown(sample.page().pixels), read_page(results / f"{sample.name}.tif").pixels
    scan = cv2.cvtColor(shown, cv2.COLOR_BGR2GRAY)
    result = cv2.resize(bitmap, scan.shape[::-1], interpolation=cv2.INTER_AREA)
    report = json.loads((results / f"{sample.name}.json").read_bytes())
    listed = [Box(*box).scaled(len(scan) / len(bitmap)) for box in report["lost"]]
    listed = [box for box in listed if 10 * box.area < scan.size]  # a larger box points at nothing
    destroyed = [Box.around(quad) for quad, text in _lines(shown) if not _survives(quad, text, scan, result)]
    unlisted = [line for line in destroyed if not any(line.intersection(box).area for box in listed)]
    return Damage(len(destroyed), len(unlisted), blots(scan, result))


def blots(scan: Grey, result: Grey) -> int:
    """Counts the tiles that are black in the result and bright nearly all over on the scan."""
    side = max(scan.shape) // _TILES
    before, after = (
        np.lib.stride_tricks.sliding_window_view(image, (side, side))[::side, ::side]
        for image in (scan, result)
    )
    is_bright = np.quantile(before, 0.15, axis=(2, 3)) > _BRIGHT * np.median(scan)
    return int(np.count_nonzero(is_bright & (1 - after.mean(axis=(2, 3)) / 255 > _BLACK)))


def _lines(shown: Array) -> list[tuple[Array, str]]:
    """Finds the corners and the letters of each line that RapidOCR is sure of."""

    def read() -> str:
        found = rapid_ocr()(shown, use_det=True, use_cls=False)
        rows = zip(found.boxes.tolist(), found.txts, found.scores, strict=True) if found.txts else ()
        return json.dumps([(quad, text) for quad, text, score in rows if score >= _SURE])

    lines = ((quad, "".join(words(text))) for quad, text in json.loads(remembered(shown, "lines", read)[0]))
    return [(np.array(quad, np.float32), text) for quad, text in lines if len(text) >= _FEWEST_LETTERS]


def _survives(quad: Array, letters: str, scan: Grey, result: Grey) -> bool:
    """Whether the line looks like its scan in either polarity, or half of its letters can be read."""
    width, height = np.rint(np.linalg.norm(quad[[1, 3]] - quad[0], axis=1)).astype(int).tolist()
    flat = cv2.getPerspectiveTransform(quad, np.array([[0, 0], [1, 0], [1, 1], [0, 1]], "f4"))
    before, after = (
        cv2.warpPerspective(image, np.diag([width, height, 1]) @ flat, (width, height))
        for image in (scan, result)
    )
    if np.ptp(after) and abs(cv2.matchTemplate(before, after, cv2.TM_CCOEFF_NORMED).item()) > _ALIKE:
        return True
    strip = cv2.rotate(after, cv2.ROTATE_90_COUNTERCLOCKWISE) if 2 * height >= 3 * width else after
    read = rapid_ocr()(cv2.merge([strip] * 3), use_det=False, use_cls=False).txts or ()
    return 2 * LCSseq.similarity("".join(words(" ".join(read))), letters) >= len(letters)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_corpus_arguments(parser)
    parser.add_argument("--results", type=Path, required=True, help="a folder of SET/PAGE.tif and .json")
    args = parser.parse_args()
    samples = chosen_samples(args)
    found = on_every_core(partial(measure, args.results), samples)
    for sample, damage in zip(samples, found, strict=True):
        if any(damage):
            print(sample.name, damage, "spoilt" if damage.spoils else "")
    spoilt, destroyed = sum(one.spoils for one in found), sum(one.destroyed for one in found)
    print(f"{spoilt} of {len(found)} pages are spoilt, and {destroyed} lines destroyed")


if __name__ == "__main__":
    main()
