"""PP-OCR as an engine that reads lines: the Latin alphabet, Chinese and Japanese, in print or by hand."""

import unicodedata
from collections.abc import Sequence
from importlib.metadata import version

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.imaging.strips import stroke_darkness
from inkwise.model.pixels import Array
from inkwise.model.scripts import is_unspaced
from inkwise.ocr.alphabet import Alphabet
from inkwise.ocr.engine import Calibration, Engine, Request
from inkwise.ocr.line_reading import LineReading
from inkwise.ocr.ppocr.models import FAMILY, recognition_network, run

# It has no Cyrillic, Arabic or Hebrew, no accented Greek and no Vietnamese.
_ROMAN = frozenset(
    """afr aze bos bre cat ceb ces cos cym dan deu eng enm epo est eus fao fil fin fra frm fry gla gle glg hat
    hrv hun ind isl ita ita_old jav kmr lat lav lit ltz mlt mri msa nld nor oci pol por que ron slk slv spa
    spa_old sqi srp_latn sun swa swe ton tur uzb script/Latin
    deu_latf frk Fraktur script/Fraktur""".split()
)
_HAN = frozenset("chi_sim chi_tra jpn HanS HanT Japanese".split())
_UNTAUGHT = "ŵŷťďűĉĝĥĵŝŭ"
_STEP = 8  # pixels to a frame
_PIECE, _OVERLAP = 1600, 96  # pixels; a longer strip is read in pieces, so that its cost stays linear
_STROKE_PITCH, _STRETCHES = 10.5, (0.55, 1.7)  # pixels from one stroke to the next
_UNSURE = 0.4
_WIDE_GAP = 0.42  # of the strip's height


class PpOcr:
    height, margin, sees_colour = 48, 0.08, True

    def __init__(self, request: Request) -> None:
        self.version = f"{FAMILY} small, rapidocr {version('rapidocr')}"
        self._has_han = any(code.removeprefix("script/") in _HAN for code in _codes(request.lang))
        self._network, listed = recognition_network(self._has_han)
        codes = {text: [code] for code, text in enumerate(listed) if text}
        wide = {text: unicodedata.normalize("NFKC", text) for text in codes if is_unspaced(text)}
        if self._has_han:
            self._alphabet = Alphabet(codes)
        else:  # it writes a full-width comma or bracket on any page
            plain = {text: form for text, form in wide.items() if form.isascii()}
            kept = {text: run for text, run in codes.items() if text in plain or text not in wide}
            self._alphabet = Alphabet(kept, plain | {"ſ": "f"}, _UNTAUGHT)

    def read(self, strips: Sequence[Array]) -> list[LineReading]:
        return [self._read(strip) for strip in strips]

    def _read(self, strip: Array) -> LineReading:
        ink = stroke_darkness(to_grey(strip))[self.height // 4 : -self.height // 5] > 90
        stretch = 1 if self._has_han else _stretch(ink)
        reading = self._read_at(strip, stretch, ink)
        # A pen joins its letters, so that handwriting has few strokes and yet must not be narrowed.
        return self._read_at(strip, 1, ink) if stretch < 0.85 and reading.confidence < _UNSURE else reading

    def _read_at(self, strip: Array, stretch: float, ink: Array) -> LineReading:
        width = max(4 * _STEP, _STEP * round(stretch * strip.shape[1] / _STEP))
        strip = cv2.resize(strip, (width, self.height), interpolation=cv2.INTER_AREA)
        frames = np.concatenate([self._piece(strip, start) for start in range(0, width, _PIECE)])
        if not self._has_han:
            _space_wide_gaps(frames, ink.max(axis=0))
        return LineReading.of(frames, 0, self._alphabet)

    def _piece(self, strip: Array, start: int) -> Array:
        first = max(0, start - _OVERLAP)
        frames = run(self._network, strip[:, first : start + _PIECE + _OVERLAP])
        return frames[(start - first) // _STEP :][: _PIECE // _STEP]


def _stretch(ink: Array) -> float:
    """Return the factor that widens narrow type to enough frames a letter, or narrows wide type for speed."""
    strokes = np.percentile(np.count_nonzero(ink[:, 1:] > ink[:, :-1], axis=1), 75)
    written = cv2.dilate(ink.max(axis=0).view(np.uint8)[None], np.ones((1, PpOcr.height // 2), np.uint8))
    return float(np.clip(_STROKE_PITCH * strokes / max(1, np.count_nonzero(written)), *_STRETCHES))


def _space_wide_gaps(frames: Array, is_inked: Array) -> None:
    """Add a space at each wide gap, as between a table's cells, where the network often reads none."""
    inked, step = np.flatnonzero(is_inked), len(is_inked) / len(frames)
    for index in np.flatnonzero(np.diff(inked) > _WIDE_GAP * PpOcr.height):
        gap = frames[int(inked[index] / step) : int(inked[index + 1] / step) + 1]
        if gap[:, -1].max() < 0.5:
            middle = gap[len(gap) // 2]
            middle[[0, -1]] = 0.3 * middle[0], middle[-1] + 0.7 * middle[0]


def _codes(lang: str) -> set[str]:
    return {code.removesuffix("_vert") for code in lang.split("+")}


def _reads(lang: str) -> bool:
    return all(code in _ROMAN or code.removeprefix("script/") in _HAN for code in _codes(lang))


PPOCR = Engine("ppocr", _reads, PpOcr, Calibration(bias=1.14, weight=1.61, on_sure_lines=-0.14))
