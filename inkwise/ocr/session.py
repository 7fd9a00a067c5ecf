"""Reads pages and lines on several threads, each distinct image only once."""

import hashlib
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import TypeVar

import cv2

from inkwise.imaging.histogram import histogram, quantile
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading
from inkwise.ocr.engine import Engine, Extent
from inkwise.ocr.lexicon import Lexicon

_In = TypeVar("_In")
_Out = TypeVar("_Out")
_MOST_THREADS = 8  # each holds Tesseract's models and a page's working images


class OcrSession:
    """One page's readings. What comes back does not depend on the number of threads.

    The engines and the lexicon are opened on first use, so a page that reads nothing needs none.
    """

    def __init__(
        self,
        engine: Callable[[], Engine],
        lexicon: Callable[[], Lexicon],
        threads: int = 1,
        witness: Callable[[], Engine] | None = None,
    ) -> None:
        self._open_engine, self._open_lexicon, self._open_witness = engine, lexicon, witness
        self.threads, self.has_witness = min(threads, _MOST_THREADS), witness is not None
        self.versions: dict[str, str] = {}  # of the engines that have read something
        self._done: dict[tuple[str, bytes, tuple[int, ...], Extent], Reading] = {}

    @cached_property
    def engine(self) -> Engine:
        return self._open_engine()

    @cached_property
    def lexicon(self) -> Lexicon:
        return self._open_lexicon()

    def each(self, work: Callable[[_In], _Out], items: Iterable[_In]) -> list[_Out]:
        if self.threads <= 1:
            return [work(item) for item in items]
        with ThreadPoolExecutor(self.threads) as pool:
            return list(pool.map(work, items))

    def page(self, image: Array) -> Reading:
        return self._read(self.engine, image, "page")

    def line(self, crop: Array) -> Reading:
        """Of one level line. The boxes are in the crop's pixels."""
        if not crop.size:
            return Reading()
        margin, paper = max(4, crop.shape[0] // 5), quantile(histogram(crop), 0.8)
        framed = cv2.copyMakeBorder(crop, margin, margin, margin, margin, cv2.BORDER_CONSTANT, value=(paper,))
        return self._read(self.engine, framed, "line").mapped(lambda box: box.moved(-margin, -margin))

    def witness(self, image: Array, extent: Extent) -> Reading:
        """What the second engine reads."""
        return (
            self._read(self._open_witness(), image, extent)
            if self._open_witness and image.size
            else Reading()
        )

    def _read(self, engine: Engine, image: Array, extent: Extent) -> Reading:
        key = engine.name, hashlib.sha1(image.tobytes(), usedforsecurity=False).digest(), image.shape, extent
        if key not in self._done:
            # Tesseract finds short words on blank paper.
            self._done[key] = Reading() if image.min() == image.max() else engine.read(image, extent)
            self.versions[engine.name] = engine.version
        return self._done[key]
