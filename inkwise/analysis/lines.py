"""Finds the lines of a page, and the size of its type."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.geometry.affine import Turn
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import darkness, odd, over, paper_level
from inkwise.imaging.histogram import histogram, otsu_level, quantile
from inkwise.imaging.scan import Scan
from inkwise.model.box import Box
from inkwise.model.pixels import Grey
from inkwise.model.segmentation import PageLine
from inkwise.render.detectors.survey import Survey, survey, survey_darkest_ink
from inkwise.render.detectors.text_line import TextLine

_DETECTED_TYPE = 8  # pixels: the height at which the detector sees the page's type
_MOST_ENLARGEMENT = 1.5
_FEWEST_PIXELS, _MOST_PIXELS = 300_000, 1_200_000  # that the detector looks at
_PIXELS_FOR_A_LETTER = 300  # a page full of small type may have more
_PICTURE_PIXELS = 1_500_000
_CREDITS = 0.04  # the margin that is searched with a picture, as a share of its sides
_FAINTEST = 40  # darkness, of 255
_MOST_LINES = 5000
_LONGEST_LINE = 200  # thicknesses
_THICKNESS = 1.75  # of a line as it is found, in type heights


class TypeSize(NamedTuple):
    height: float  # of a tall lower-case letter, in pixels
    letter_count: int


def surveyed(grey: Grey) -> Survey:
    """Finds the page's rows of letters. On a page that is mostly dark they may be light."""
    counts = histogram(np.ascontiguousarray(grey[::4, ::4]))
    looks = [grey, cv2.bitwise_not(grey)] if quantile(counts, 0.5) <= otsu_level(counts) else [grey]
    return max(map(survey, looks), key=lambda found: int(found.letters[:, 2:].prod(axis=1).sum()))


def beneath_show_through(grey: Grey, found: Survey) -> Survey | None:
    """Surveys the darkest ink alone. None unless show-through has misled the first survey."""
    darkest = survey_darkest_ink(grey)
    is_other = not 0.77 < darkest.height / found.height < 1.3
    return darkest if is_other and _in_long_rows(darkest) > 1.2 * _in_long_rows(found) + 20 else None


def _in_long_rows(found: Survey) -> int:
    return sum(row.letters for row in found.lines if row.letters >= 10)


def find_lines(scan: Scan, found: Survey, ocr: str) -> list[PageLine]:
    """Finds rough lines, which run to the right or down. With `ocr=tesseract` they are rows of letters."""
    if min(scan.frame.w, scan.frame.h) < _DETECTED_TYPE:
        return []
    if ocr == "tesseract":
        return _rows_of_letters(scan, found)[:_MOST_LINES]
    from inkwise.ocr.ppocr.detector import detect

    most = _MOST_PIXELS + _PIXELS_FOR_A_LETTER * found.letter_count
    pixels = np.clip(scan.frame.area * (_DETECTED_TYPE / found.height) ** 2, _FEWEST_PIXELS, most)
    scale = min(
        math.sqrt(pixels / scan.frame.area), max(1, min(_MOST_ENLARGEMENT, _DETECTED_TYPE / found.height))
    )
    return sorted(detect(scan.pixels, scale), key=lambda line: -line.length)[:_MOST_LINES]


def small_print(scan: Scan, picture: Box, known: Sequence[PageLine]) -> list[PageLine]:
    """Finds lines in and around a picture that are too small for the page's search, such as a credit."""
    from inkwise.ocr.ppocr.detector import detect

    picture = picture.grown(_CREDITS * picture.w, _CREDITS * picture.h).intersection(scan.frame)
    found = detect(scan.pixels[picture.slices], min(1, math.sqrt(_PICTURE_PIXELS / picture.area)))
    placed = (replace(line, baseline=line.baseline + picture[:2]) for line in found)
    near = [line.box for line in known if line.box.intersection(picture).area]
    return [line for line in placed if not any(line.box.lies_in(box, 0.2) for box in near)]


def type_size(found: Survey, lines: Sequence[PageLine]) -> TypeSize:
    """Takes the type's size from the survey, or from the lines if a texture or a picture misled that."""
    long = [line for line in lines if line.length > 4 * line.thickness]
    lengths, thicknesses = np.array([(line.length, line.thickness) for line in long]).reshape(-1, 2).T
    if found.letter_count >= 0.5 * (letters := (lengths / thicknesses).sum()):
        return TypeSize(found.height, found.letter_count)
    usual = np.quantile(thicknesses, 0.5, weights=lengths, method="inverted_cdf")
    return TypeSize(float(usual) / _THICKNESS, round(2 * letters))


def _rows_of_letters(scan: Scan, level: Survey) -> list[PageLine]:
    """Finds dark and light rows of letters without a detector, on an upright or a sideways page."""
    turn = Turn(scan.frame, 270)
    sideways = surveyed(turn.pixels(scan.grey()))
    is_sideways = sideways.letter_count > level.letter_count
    grey, rows = (turn.pixels(scan.grey()), sideways.lines) if is_sideways else (scan.grey(), level.lines)
    light = [row for row in survey(cv2.bitwise_not(grey)).lines if not any(map(row.overlaps, rows))]
    rows = (*rows, *light, *_short_rows(grey, [*rows, *light], (sideways if is_sideways else level).height))
    numbered = as_lines(rows)
    return [line.moved(turn.points_back) for line in numbered] if is_sideways else numbered


def _short_rows(grey: Grey, rows: Sequence[TextLine], height: float) -> list[TextLine]:
    """Finds letter-sized shapes outside the rows, such as the figures in a table's cells."""
    dark = darkness(grey, paper_level(grey, 1.2 * height))
    shapes = Components(over(dark, max(_FAINTEST, otsu_level(histogram(dark)))))
    letters = shapes.mask((shapes.h > 0.5 * height) & (np.maximum(shapes.w, shapes.h) < 2 * height))
    for row in rows:
        letters[row.box.slices] = 0
    runs = Components(cv2.dilate(letters, np.ones((1, odd(height)), np.uint8)))
    boxes = runs.boxes((runs.h > 0.5 * height) & (runs.h < 2.5 * height))
    inner = Box.of(grey).grown(-height, -height)  # along the rim, such shapes are the grain of a desk
    return [TextLine(box.grown(0, 0.35 * height)) for box in boxes if box.lies_in(inner)]


def as_lines(rows: Sequence[TextLine]) -> list[PageLine]:
    pieces = (piece for row in rows if row.box.area for piece in _pieces_of(row))
    return [replace(piece, id=index) for index, piece in enumerate(pieces)]


def _pieces_of(row: TextLine) -> list[PageLine]:
    box, half = row.box, 0.42 * row.thickness
    across = np.linspace(box.x, box.right, 1 + math.ceil(box.w / row.thickness / _LONGEST_LINE))
    middle = np.column_stack([across, box.y + box.h / 2 + row.slope * (across - box.x - box.w / 2)])
    return [PageLine(0, middle[index : index + 2], half, half) for index in range(len(middle) - 1)]


def spread_sample(lines: Sequence[PageLine], letters: float) -> list[PageLine]:
    """Picks lines from all over the page, with about that many letters in all."""
    if not lines:
        return []
    ordered = sorted(lines, key=lambda line: line.box[1::-1])
    sizes = np.array([2 * line.length / line.thickness for line in ordered])
    # Steps of the golden ratio never bunch. Scraps come last.
    turns = np.argsort(np.argsort((np.arange(len(ordered)) * 0.618034 + 0.5) % 1))
    is_scrap = sizes < 0.4 * np.percentile(sizes, 70)
    chosen = sorted(turns, key=is_scrap.__getitem__)
    return [ordered[index] for index in chosen[: int(np.searchsorted(sizes[chosen].cumsum(), letters)) + 1]]
