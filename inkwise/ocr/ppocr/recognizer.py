"""One level line as words, with their boxes."""

from functools import cache
from itertools import groupby

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.imaging.darkness import odd
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.reading import Word
from inkwise.ocr.ppocr.models import network, run

_HEIGHT, _STEP = 48, 8  # pixels of the network's input, and of that for each of its outputs
_NARROWEST, _WIDEST = 48, 4000
_WIDE_GAP = 0.4  # of the line's height
_Letter = tuple[str, float, float]  # with its middle and its chance
_LAST_LATIN = "\u2122"


def recognize(line: Array) -> tuple[Word, ...]:
    height, width = line.shape[:2]
    stretched = int(np.clip(round(width * _HEIGHT / height), _NARROWEST, _WIDEST))
    filtering = cv2.INTER_AREA if height > 1.5 * _HEIGHT else cv2.INTER_LINEAR
    classes, letters = _alphabet()
    chances = run("rec", cv2.resize(line, (stretched, _HEIGHT), interpolation=filtering))[:, classes]
    best, step = chances.argmax(axis=1), _STEP * width / stretched
    read: list[_Letter] = []
    for letter, group in groupby(range(len(best)), key=best.__getitem__):
        steps = list(group)
        if letter:
            read.append(
                (letters[letter], (float(np.mean(steps)) + 0.5) * step, float(chances[steps, letter].max()))
            )
    ink = _ink(line)
    words = _words(read, ink)
    return tuple(
        Word(
            text="".join(letter for letter, _, _ in word),
            box=_tight(ink, *_extent(words, index, height)),
            confidence=round(min(chance for _, _, chance in word), 3),
        )
        for index, word in enumerate(words)
    )


def _words(read: list[_Letter], ink: Array) -> list[list[_Letter]]:
    """The network often reads no space where a gap is wide, as between a table's cells."""
    height = len(ink)
    is_inked = ink[height // 4 : height - height // 5].max(axis=0)
    advance = float(np.median(np.diff([middle for _, middle, _ in read]))) if read[1:] else height
    words: list[list[_Letter]] = [[]]
    for letter in read:
        if words[-1] and letter[1] - words[-1][-1][1] > 1.7 * advance:
            between = is_inked[round(words[-1][-1][1]) : round(letter[1])]
            words += (
                [[]] if np.diff(np.flatnonzero([True, *between, True])).max() > _WIDE_GAP * height else []
            )
        if letter[0].isspace():
            words.append([])
        else:
            words[-1].append(letter)
    return [word for word in words if word]


@cache
def _alphabet() -> tuple[Array, list[str]]:
    """The outputs that stand for no letter, for Latin and Greek letters and signs, and for a space."""
    letters = ["", *network("rec").get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    classes = [index for index, letter in enumerate(letters) if letter <= _LAST_LATIN]
    return np.array(classes), [letters[index] for index in classes]


def _extent(words: list[list[_Letter]], index: int, height: int) -> tuple[float, float]:
    """Half a wide letter beyond its first and its last, but short of the middle of a gap."""
    left, right = words[index][0][1], words[index][-1][1]
    before = (words[index - 1][-1][1] + left) / 2 if index else -np.inf
    after = (words[index + 1][0][1] + right) / 2 if words[index + 1 :] else np.inf
    reach, gap = 0.35 * height, 0.09 * height
    return min(left, max(before + gap, left - reach)), max(right, min(after - gap, right + reach))


def _ink(line: Array) -> Array:
    """Dark or light, on any ground."""
    grey = to_grey(line)
    contrast = cv2.absdiff(grey, cv2.medianBlur(grey, min(255, odd(1.5 * len(grey)))))
    ink: Array = cv2.threshold(contrast, 0, 1, cv2.THRESH_BINARY | cv2.THRESH_OTSU)[1] > 0
    return ink


def _tight(ink: Array, left: float, right: float) -> Box:
    """As tall as the ink there that hangs together with the middle of the line."""
    box = Box.between(left, 0, max(right, left + 1), len(ink)).intersection(Box.of(ink))
    rows = np.flatnonzero(ink[box.slices].any(axis=1))
    runs = np.split(rows, np.flatnonzero(np.diff(rows) > max(2, len(ink) // 12)) + 1)
    middle = [run for run in runs if len(run) and run[0] <= len(ink) / 2 <= run[-1]]
    if not middle:
        return box.grown(0, -0.15 * len(ink))
    top, bottom = int(middle[0][0]), int(middle[0][-1]) + 1
    columns = np.flatnonzero(ink[top:bottom, box.x : box.right].any(axis=0)) + box.x
    # A pale first or last letter may not count as ink, so the box gives up only its margin.
    slack = 0.3 * len(ink)
    return Box.between(
        min(int(columns[0]), box.x + slack), top, max(int(columns[-1]) + 1, box.right - slack), bottom
    )
