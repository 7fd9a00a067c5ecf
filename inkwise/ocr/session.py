"""Reads pages and lines on several threads, each distinct image only once."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import cv2

from inkwise.imaging.histogram import histogram, quantile
from inkwise.layout.text_line import TextLine
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading
from inkwise.ocr.engine import Layout, Reader
from inkwise.ocr.engines import open_reader
from inkwise.ocr.lexicon import Lexicon
from inkwise.options import Options
from inkwise.recipes.recipe import Plan
from inkwise.recipes.render import Canvas

_In = TypeVar("_In")
_Out = TypeVar("_Out")
_MOST_THREADS = 8  # each holds Tesseract's models and a page's working images


class OcrSession:
    """One page's readings. What comes back does not depend on the number of threads."""

    def __init__(self, reader: Reader, lexicon: Lexicon, threads: int = 1) -> None:
        self._reader, self.lexicon, self.threads = reader, lexicon, min(threads, _MOST_THREADS)
        self._done: dict[tuple[bytes, tuple[int, ...], Layout], Reading] = {}

    @classmethod
    def open(cls, options: Options, threads: int = 1) -> "OcrSession":
        reader = open_reader(options.reader, options.lang, True)
        return cls(reader, Lexicon(options.lang, options.words, options.edit_distance), threads)

    def each(self, work: Callable[[_In], _Out], items: Iterable[_In]) -> list[_Out]:
        if self.threads <= 1:
            return [work(item) for item in items]
        with ThreadPoolExecutor(self.threads) as pool:
            return list(pool.map(work, items))

    def page(self, image: Array) -> Reading:
        return self._read(image, "page")

    def plan(self, canvas: Canvas, plan: Plan | None) -> Reading:
        """Of a plan's bitmap, or with None of the scan. The boxes are in the scan's pixels."""
        if plan is None:
            return self.page(canvas.pixels)
        return self.page(canvas.render(plan)).mapped(lambda box: box.scaled(1 / plan.base.scale))

    def lines(self, lines: Sequence[TextLine], crops: Sequence[Array]) -> list[Reading]:
        """`crops` are the pixels of the lines' boxes, at any scale."""
        return [
            self._read(_with_margin(line.levelled(crop)), "line") if crop.size else Reading()
            for line, crop in zip(lines, crops, strict=True)
        ]

    def _read(self, image: Array, layout: Layout) -> Reading:
        key = hashlib.sha1(image.tobytes(), usedforsecurity=False).digest(), image.shape, layout
        if key not in self._done:
            # Tesseract finds short words on blank paper.
            self._done[key] = Reading() if image.min() == image.max() else self._reader.read(image, layout)
        return self._done[key]


def _with_margin(crop: Array) -> Array:
    margin, paper = max(4, crop.shape[0] // 5), quantile(histogram(crop), 0.8)
    return cv2.copyMakeBorder(crop, margin, margin, margin, margin, cv2.BORDER_CONSTANT, value=(paper,))
