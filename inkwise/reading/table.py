"""The line table: each engine's reading of each view of each line, made once and only when asked for."""

import hashlib
from collections.abc import Sequence
from typing import Final, Literal

import cv2

from inkwise.imaging.strips import Sampler, Span
from inkwise.model.pixels import Array
from inkwise.model.segmentation import PageLine
from inkwise.ocr.engine import Engine
from inkwise.ocr.line_reading import LineReading
from inkwise.ocr.session import OcrSession
from inkwise.ocr.tesseract.engine import TESSERACT
from inkwise.render.canvas import Canvas
from inkwise.render.recipe import Plan, Recipe

SCAN: Final = "scan"
MIRRORED: Final = "mirrored"  # the scan, as the other side of the leaf would show it
View = Literal["scan", "mirrored"] | Recipe | Plan

_LEGIBLE, _FEWEST_SURE = 0.45, 1.5  # a reading's confidence, and its sure letters
_AT_ONCE = 200  # strips in memory


class LineTable:
    def __init__(self, canvas: Canvas, session: OcrSession) -> None:
        self.canvas, self.session = canvas, session
        # With `drop_colour`, coloured ink is no part of the text either.
        self.scan = canvas.scan.grey("black") if session.options.drop_colour else canvas.scan.pixels
        self.grey = self.scan if self.scan.ndim == 2 else canvas.scan.grey()
        self._readings: dict[tuple[View, str], dict[PageLine, LineReading]] = {}
        self._by_pixels: dict[tuple[str, bool, bytes], LineReading] = {}

    def read(
        self, lines: Sequence[PageLine], view: View = SCAN, engine: Engine = TESSERACT
    ) -> list[LineReading]:
        """Return an engine's reading of each line in a view. Strips with equal pixels are read once."""
        known = self._readings.setdefault((view, engine.name), {})
        for in_columns in (False, True):
            unread = [
                line for line in dict.fromkeys(lines) if line not in known and line.is_column == in_columns
            ]
            for start in range(0, len(unread), _AT_ONCE):
                some = unread[start : start + _AT_ONCE]
                recognizer = self.session.recognizer(engine, in_columns)
                strips = self.strips(some, view, recognizer.height, recognizer.margin, recognizer.sees_colour)
                keys = [
                    (engine.name, in_columns, hashlib.blake2b(strip.tobytes()).digest()) for strip in strips
                ]
                new = {
                    key: strip for key, strip in zip(keys, strips, strict=True) if key not in self._by_pixels
                }
                read = self.session.read(engine, list(new.values()), in_columns)
                self._by_pixels.update(zip(new, read, strict=True))
                known.update((line, self._by_pixels[key]) for line, key in zip(some, keys, strict=True))
        return [known[line] for line in lines]

    def best_on_scan(self, lines: Sequence[PageLine]) -> list[tuple[Engine, LineReading]]:
        """Return each line's best reading of the scan. A later engine reads only what is still illegible."""
        best: dict[PageLine, tuple[Engine, LineReading]] = {}
        for engine in self.session.engines:
            unread = [line for line in lines if line not in best or not is_legible(best[line][1])]
            for line, reading in zip(unread, self.read(unread, SCAN, engine), strict=True):
                if line not in best or reading.sure_letters > best[line][1].sure_letters:
                    best[line] = engine, reading
        return [best[line] for line in lines]

    def legible(self, lines: Sequence[PageLine]) -> list[PageLine]:
        """Return the lines that some engine can read on the scan."""
        pairs = zip(lines, self.best_on_scan(lines), strict=True)
        return [line for line, (_, reading) in pairs if is_legible(reading)]

    def strips(
        self, lines: Sequence[PageLine], view: View, height: int, margin: float, in_colour: bool = False
    ) -> list[Array]:
        """Return each line of a view as a strip. Light type on the scan is inverted, but not in a bitmap."""
        if isinstance(view, str):
            strips = (
                Sampler(line, Span.of(line, margin), height).take(self.scan if in_colour else self.grey)
                for line in lines
            )
            dark = (
                cv2.bitwise_not(one) if line.is_light else one
                for line, one in zip(lines, strips, strict=True)
            )
            return [cv2.flip(strip, 1) if view == MIRRORED else strip for strip in dark]
        scale = (view.base if isinstance(view, Plan) else view).scale
        samplers = (Sampler(line, Span.of(line, margin), height, scale) for line in lines)
        if isinstance(view, Plan):
            bitmap = self.canvas.render(view.with_base(tone=None))
            return [sampler.take(bitmap) for sampler in samplers]
        boxes = [
            line.box.grown(line.thickness / 2, line.thickness / 2).intersection(self.canvas.frame)
            for line in lines
        ]
        parts = zip(samplers, boxes, self.canvas.parts(view, boxes), strict=True)
        return [sampler.take(part, box.scaled(scale)[:2]) for sampler, box, part in parts]


def is_legible(reading: LineReading) -> bool:
    return reading.confidence >= _LEGIBLE and reading.sure_letters >= _FEWEST_SURE


def legibility(readings: Sequence[LineReading]) -> float:
    """The share of their characters that are read surely: near 0 for noise, and near 1 for clean print."""
    characters = sum(len(reading.text.replace(" ", "")) for reading in readings)
    return sum(reading.sure_letters for reading in readings) / (characters + 2)
