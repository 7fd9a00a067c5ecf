"""Fits a line that was roughly found to its ink: its polarity, its baseline, and its ascent and descent."""

from dataclasses import replace

import cv2
import numpy as np

from inkwise.imaging.strips import Sampler, Span, stroke_darkness
from inkwise.model.pixels import Array, Grey
from inkwise.model.segmentation import PageLine

_ROWS, _MARGIN = 48, 0.25  # of the strip that is measured; the margin is a share of the line's thickness
_INK, _PALE_INK = 110, 55  # darkness, of 255
_HALFTONE = 0.9  # pixels of that strip: a blur that melts a screen, and leaves the strokes
_BODY = 0.5  # of the most strokes in any row: rows with more are the body of the lower-case letters
_LEAST_THICKNESS, _LEAST_DESCENT = 0.6, 0.2  # shares of the rough thickness, and of the ascent


def fitted(rough: PageLine, grey: Grey, is_light: bool | None = None) -> PageLine:
    """Fit a rough line to its ink. Unless `is_light` is given, the rarer extreme of grey is the ink."""
    span = Span.of(rough, _MARGIN)
    strip = cv2.GaussianBlur(Sampler(rough, span, _ROWS).take(grey), (0, 0), _HALFTONE)
    is_light = _looks_light(strip) if is_light is None else is_light
    darkness = stroke_darkness(cv2.bitwise_not(strip) if is_light else strip)
    ink = darkness > _INK
    # Strokes are counted, not pixels, so that an underline or a table's rule counts for nothing.
    strokes = np.count_nonzero(ink[:, 1:] > ink[:, :-1], axis=1).astype(float)
    top, base, bottom = _rows_of_the_line(np.convolve(strokes, [0.25, 0.5, 0.25], "same"))
    step = (span.bottom - span.top) / _ROWS
    ascent = step * (base - top)
    descent = max(step * (bottom - base), 0 if rough.is_column else _LEAST_DESCENT * ascent)
    if not strokes.any() or ascent < 0.25 * rough.thickness:
        return replace(rough, is_light=is_light)
    ascent = max(ascent, _LEAST_THICKNESS * rough.thickness - descent)
    along = rough.length * np.linspace(*_ends(darkness > _PALE_INK, top, bottom), len(rough.baseline))
    baseline = rough.points(along, np.array([span.top + step * base]))[0]
    return replace(rough, baseline=baseline, ascent=ascent, descent=descent, is_light=is_light)


def _ends(ink: Array, top: int, bottom: int) -> tuple[float, float]:
    """Return where the line starts and ends, as shares of the strip: past its letters, short of any rule."""
    width, room = ink.shape[1], 0.22 * (bottom - top)
    rules = np.flatnonzero(ink.mean(axis=0) > 0.9)
    first = 2 + rules[rules < min(_ROWS * 0.6, width / 3)].max(initial=-2)
    last = rules[rules > max(width - _ROWS * 0.6, width * 2 / 3)].min(initial=width + 1) - 1
    inked = first + np.flatnonzero(ink[top + 1 : bottom - 1, first:last].any(axis=0))
    if not len(inked) or np.ptp(inked) < 2:
        return 0, 1
    return max(first, inked[0] - room) / width, min(last, inked[-1] + 1 + room) / width


def _looks_light(strip: Grey) -> bool:
    band = strip[_ROWS // 5 : -_ROWS // 5].astype(np.float32)
    detail = band - cv2.blur(band, (_ROWS, _ROWS))
    return float((detail**3).mean()) > 0


def _rows_of_the_line(strokes: Array) -> tuple[int, int, int]:
    """Return the line's top row, the first row under its baseline, and the first under its descenders."""
    middle = len(strokes) // 2
    peak = middle - 5 + int(strokes[middle - 5 : middle + 6].argmax())
    above, below = strokes[peak::-1], strokes[peak:]
    up, down = (int(np.argmax(np.append(side, 0) <= _BODY * strokes[peak])) for side in (above, below))
    top = peak + 1 - up - _tail(above[up : up + round(0.9 * (up + down))], strokes[peak])
    base = peak + down
    return top, base, base + _tail(below[down : down + round(0.65 * (up + down))], strokes[peak])


def _tail(strokes: Array, most: float) -> int:
    """How many rows the ascenders or descenders take: until they end, or the next line's begin."""
    return int(np.argmax(strokes <= max(0.012 * most, 1.15 * strokes.min()))) if len(strokes) else 0
