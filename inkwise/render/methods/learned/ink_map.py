"""From a scan to the probability of ink in each pixel."""

import math

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.model.pixels import Array, Grey, Mask
from inkwise.render.methods.classical.stroke_width import page_stroke_width
from inkwise.render.methods.learned.features import UNIT, ZERO, features
from inkwise.render.methods.learned.network import probabilities
from inkwise.render.methods.learned.resampling import EXACT, NATIVE

_WORKING_HEIGHT = 17  # pixels; the page is resampled until its type is this high
_MOST_STROKES = 5.0  # to a letter's height, in print
_MOST_ENLARGEMENT = 2.5
_MOST_ENLARGED_PIXELS = 16_000_000
_MOST_MEASURED_PIXELS = 3_000_000  # of a larger page, a third gives the width of its strokes
_STRIP = 64  # pixels

# The least that counts as a trace of ink, in the units of the planes that show it.
_DARKER, _SHARE_OF_LETTER = 0.04, 0.12
_WIDE, _SOLID, _TINTED = 0.25, 0.5, 0.2

DOUBTFUL, LIKELY, SURE = 89, 127, 204  # probabilities of 0.35, 0.5 and 0.8
_BLACK = 0.8  # darker than the page's paper
_SOLID_SIDE = 11  # pixels


def ink_map(pixels: Array, type_height: float, size: tuple[int, int], version: int, sure: int = SURE) -> Grey:
    """From 0 to 255, of the width and height `size`. `type_height` is in the pixels given, grey or RGB."""
    height, width = pixels.shape[:2]
    room = max(1, math.sqrt(_MOST_ENLARGED_PIXELS / (height * width)))
    scale = min(_WORKING_HEIGHT / _apparent_height(pixels, type_height, version), _MOST_ENLARGEMENT, room)
    resampling = NATIVE if version == 1 else EXACT
    planes = features(
        resampling.scan(pixels, (math.ceil(scale * width), math.ceil(scale * height))), resampling
    )
    solids = _solids(planes)
    ink = probabilities(planes, _traces(planes) & ~solids, version)
    _hold_down_doubts(ink, sure)
    ink |= cv2.resize(solids, ink.shape[::-1], interpolation=cv2.INTER_NEAREST)
    return resampling.map(ink, size)


def _apparent_height(pixels: Array, type_height: float, version: int) -> float:
    """Handwriting is tall and thin. Reduced by its height, it would lose its strokes."""
    if type_height <= _WORKING_HEIGHT:
        return type_height
    if version > 1 and pixels.shape[0] * pixels.shape[1] > _MOST_MEASURED_PIXELS:
        starts = range(0, pixels.shape[1], 3 * _STRIP)  # every line crosses some of these strips
        pixels = np.hstack([pixels[:, start : start + _STRIP] for start in starts])
    return min(type_height, max(_WORKING_HEIGHT, _MOST_STROKES * page_stroke_width(to_grey(pixels))))


def _traces(planes: Array) -> Mask:
    """What is darker than its paper, or of another colour. Nothing else can be ink.

    The blur of a black stroke is no trace, so a gap that shows in a letter stays open.
    """
    dark, in_letter, _, _, wide, solid, *tints = planes
    found = (dark > _byte(_DARKER)) & (in_letter > _byte(_SHARE_OF_LETTER))
    found |= (wide > _byte(_WIDE)) | (solid > _byte(_SOLID))
    for tint in tints:
        found |= (tint > _byte(_TINTED)) | (tint < _byte(-_TINTED))
    traces: Mask = found.view(np.uint8) * np.uint8(255)
    return traces


def _solids(planes: Array) -> Mask:
    """The inside of wide black shapes. There the network sees only noise, and would mottle them."""
    black = cv2.threshold(cv2.blur(planes[5], (3, 3)), _byte(_BLACK), 255, cv2.THRESH_BINARY)[1]
    return cv2.morphologyEx(black, cv2.MORPH_OPEN, square(_SOLID_SIDE))


def _hold_down_doubts(ink: Grey, sure: int) -> None:
    """True ink is sure somewhere, however pale it is. What is left of show-through is sure nowhere."""
    peaks = np.maximum(ink[::2], ink[1::2])
    peaks = np.maximum(peaks[:, ::2], peaks[:, 1::2])
    shapes = Components(cv2.threshold(peaks, DOUBTFUL, 255, cv2.THRESH_BINARY)[1])
    ceiling = np.maximum(shapes.mask(shapes.overlap(peaks > sure) > 0), DOUBTFUL)
    np.minimum(ink, cv2.resize(ceiling, ink.shape[::-1], interpolation=cv2.INTER_NEAREST), out=ink)


def _byte(value: float) -> int:
    return round(ZERO + UNIT * value)
