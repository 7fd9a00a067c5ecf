"""Reads pages and lines on several threads, each distinct image only once."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import cv2

from inkwise.geometry import Array
from inkwise.histogram import histogram, quantile
from inkwise.ocr.reader import Layout, Reader
from inkwise.ocr.reading import Reading

_In, _Out = TypeVar("_In"), TypeVar("_Out")


class ReadingDesk:
    """One page's readings. What comes back does not depend on the number of threads."""

    def __init__(self, reader: Reader, threads: int = 1) -> None:
        self._reader = reader
        self.threads = threads
        self._done: dict[tuple[bytes, tuple[int, ...], Layout], Reading] = {}

    def each(self, work: Callable[[_In], _Out], items: Iterable[_In]) -> list[_Out]:
        if self.threads == 1:
            return [work(item) for item in items]
        with ThreadPoolExecutor(self.threads) as pool:
            return list(pool.map(work, items))

    def page(self, image: Array) -> Reading:
        return self._read(image, "page")

    def lines(self, crops: Sequence[Array]) -> list[Reading]:
        return [self._read(_with_margin(crop), "line") if crop.size else Reading() for crop in crops]

    def _read(self, image: Array, layout: Layout) -> Reading:
        key = hashlib.sha1(image.tobytes(), usedforsecurity=False).digest(), image.shape, layout
        if key not in self._done:
            # Tesseract finds short words on blank paper.
            self._done[key] = Reading() if image.min() == image.max() else self._reader.read(image, layout)
        return self._done[key]


def _with_margin(crop: Array) -> Array:
    margin = max(4, crop.shape[0] // 5)
    return cv2.copyMakeBorder(crop, margin, margin, margin, margin, cv2.BORDER_CONSTANT, value=_paper(crop))


def _paper(crop: Array) -> tuple[float]:
    return (float(quantile(histogram(crop), 0.8)),)
