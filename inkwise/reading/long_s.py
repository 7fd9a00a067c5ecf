"""The long s of old print, which engines that were taught on modern type read as f.

A dictionary tells most words apart. The rest is told by the letter's place, and by its shape: the crossbar
of an f reaches to the right of its stem, and that of a long s doesn't.
"""

import re
from collections.abc import Iterable
from itertools import islice, product

import cv2
import numpy as np

from inkwise.ocr.lexicon import Lexicon
from inkwise.reading.line_ink import LineInk

_MAY_BE_LONG = re.compile(r"f(?=[^\W\d_]|-$)")  # it never ends a word
_SHORT_WITHIN = re.compile(r"s(?=[^\W\d_])")
_NO_PLACE_FOR_F = re.compile(r"f(?=[cpqmt])")
_NO_PLACE_FOR_LONG_S = re.compile(r"ſ(?=[bfr])|fſ")
_FEWEST_SIGNS, _SIGNS_TO_SHORT = 3, 0.25
_MOST_SPELLINGS = 16
# A letter's square, in its own pixels.
_SIDE, _ASCENDER, _CROSSBAR, _STEM = 40, slice(7, 12), slice(12, 21), slice(20, 31)
_SLANTS = 0, 0.1, 0.2, 0.3


def has_long_s(words: Iterable[str], lexicon: Lexicon) -> bool:
    """Whether many words need an s for their f, and few have a short s within them."""
    signs = short = 0
    for word in words:
        short += bool(_SHORT_WITHIN.search(word))
        if "ſ" in word or (not lexicon.tags and _NO_PLACE_FOR_F.search(word)):
            signs += 1
        elif len(word) > 2 and "f" in word and not lexicon.has(word):
            signs += any(map(lexicon.has, with_long_s(word)))
    return signs >= max(_FEWEST_SIGNS, _SIGNS_TO_SHORT * short)


def with_long_s(text: str) -> list[str]:
    """Return the other spellings of a text, with some of its f's read as long s's."""
    first, *rest = _MAY_BE_LONG.split(text)
    ways = islice(product("ſf", repeat=len(rest)), min(_MOST_SPELLINGS, 2 ** len(rest) - 1))
    return [first + "".join(map(str.__add__, way, rest)) for way in ways]


def places(text: str) -> tuple[int, int, int]:
    """Count the f's that may be long s's, the f's where an f is rare, and the misplaced long s's."""
    patterns = _MAY_BE_LONG, _NO_PLACE_FOR_F, _NO_PLACE_FOR_LONG_S
    kept, rare, misplaced = (len(pattern.findall(text)) for pattern in patterns)
    return kept, rare, misplaced


def crossbar(ink: LineInk, place: float) -> float:
    """Measure, from 0 to 1, the ink where an f near `place` has its crossbar: just right of the stem."""
    square, flags = ink.around(place, _SIDE), cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    shears = (np.array([[1, -slant, slant * _SIDE / 2], [0, 1, 0]], float) for slant in _SLANTS)
    upright = np.stack([cv2.warpAffine(square, shear, (_SIDE, _SIDE), flags=flags) for shear in shears]) / 255
    stems = np.minimum(upright[:, _ASCENDER].mean(axis=1), upright[:, _STEM].mean(axis=1))
    merits = stems - 0.02 * abs(np.arange(_SIDE) - 0.45 * _SIDE)
    slant, stem = np.unravel_index(merits.argmax(), merits.shape)
    edge = stem + int(np.argmin(np.append(np.median(upright[slant, _STEM, stem:], axis=0), 0) > 0.4))
    return float(upright[slant, _CROSSBAR, edge : edge + 2].min(axis=1, initial=1).max())
