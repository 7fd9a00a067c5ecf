"""The parts of a page that get a recipe of their own: light type on a dark ground, and lines on a texture."""

import logging
from collections.abc import Sequence
from functools import reduce

import cv2
import numpy as np

from inkwise.analysis.lines import spread_sample
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.segmentation import PageLine
from inkwise.prepare.page import PreparedPage
from inkwise.reading.table import MIRRORED, is_legible
from inkwise.render.methods.classical.otsu import Otsu
from inkwise.render.recipe import Recipe, Zone
from inkwise.search import tuning
from inkwise.search.candidates import ON_CLUTTER, PLAIN, Ground, tones_of
from inkwise.search.ranking import compared

_log = logging.getLogger(__name__)
_THICKNESS = 14  # pixels: that of a line, where its ground is traced
_SAME_GROUND = 0.4  # of the way from the ground's grey to the type's
_FILLED = 0.6  # the share of its box that a panel fills
_HELD = 0.65  # the share of a line that its panel covers
_MOST_PANELS, _MOST_HEADLINES = 200, 40
_DISPLAY = 3  # type heights; the strokes of larger letters are as wide as a highlighter's
_MIRRORED_LETTERS = 5  # that a line must gain in a mirror


def panels(page: PreparedPage, lines: Sequence[PageLine]) -> list[Zone]:
    """Makes a zone of each band, cell or box that holds lines of the other polarity than the page's."""
    if not lines:
        return []
    grey, usual = page.canvas.scan.grey(), float(np.median([line.thickness for line in lines]))
    small = reduced(grey, np.sqrt(grey.size) * _THICKNESS / usual)
    small, shrink = cv2.bitwise_not(small) if page.is_negative else small, len(small) / len(grey)
    ground = cv2.morphologyEx(cv2.blur(small, (3, 3)), cv2.MORPH_OPEN, square(0.6 * _THICKNESS))
    others = [line.box for line in page.lines if line.is_light == page.is_negative]
    found: dict[Box, list[PageLine]] = {}
    for line in sorted(lines, key=lambda line: -line.length):
        box = next((box for box in found if line.box.lies_in(box, _HELD)), None)
        if box is None and len(found) < _MOST_PANELS:
            mapped = (box for box in page.regions.dark_grounds if _is_its_panel(box, line, others))
            box = (
                _ground_of(line, small, ground, shrink, others) or next(mapped, None) or _around(line)
            ).intersection(page.canvas.frame)
        if box and box.area:
            found.setdefault(box, []).append(line)
    _log.debug("the panels are %s", list(found))
    return [Zone.of("panel", _for_panel(page, own), box) for box, own in found.items()]


def engravings(page: PreparedPage, lines: Sequence[PageLine]) -> list[Zone]:
    """A plain threshold for hatching. The methods for type even out its lines' widths, and so its tones."""
    boxes = page.regions.engravings([line.box for line in lines])
    return [Zone.of("mark", Recipe(method=Otsu(), invert=page.is_negative), *boxes)] if boxes else []


def _ground_of(
    line: PageLine, small: np.ndarray, ground: np.ndarray, shrink: float, others: Sequence[Box]
) -> Box | None:
    """Finds the box of the even background around a line. None if that is no panel."""
    own = line.box.scaled(shrink).intersection(Box.of(small))
    if not own.area:
        return None
    level = float(np.median(ground[own.slices]))
    reach = _SAME_GROUND * (float(np.percentile(small[own.slices], 97)) - level)
    alike = (abs(ground - np.float32(level)) <= reach).view(np.uint8)
    # Without the rules that lead away from it.
    parts = Components(cv2.morphologyEx(alike, cv2.MORPH_OPEN, square(0.5 * _THICKNESS)), connectivity=4)
    label = 1 + int(np.bincount(parts.labels[own.slices].ravel(), minlength=2)[1:].argmax())
    if label >= parts.count or parts.area[label] < _FILLED * parts.w[label] * parts.h[label]:
        return None
    box = _filled_part(parts.labels == label, own).scaled(1 / shrink).grown(1 / shrink, 1 / shrink)
    return box if _is_its_panel(box, line, others) else None


def _filled_part(ground: np.ndarray, line: Box) -> Box:
    """Grows a line's box for as long as its rows, and then its columns, lie mostly on the ground."""

    def run(shares: np.ndarray, start: int, end: int) -> tuple[int, int]:
        bare = np.flatnonzero(shares < _FILLED / 2)
        return int(bare[bare < start].max(initial=-1)) + 1, int(bare[bare >= end].min(initial=len(shares)))

    top, bottom = run(ground[:, line.x : line.right].mean(axis=1), line.y, line.bottom)
    left, right = run(ground[top:bottom].mean(axis=0), line.x, line.right)
    return Box.between(left, top, right, bottom)


def _is_its_panel(box: Box, line: PageLine, others: Sequence[Box]) -> bool:
    """Whether the box holds the line, and less than a line of the other polarity."""
    held = sum(other.w for other in others if other.lies_in(box, _HELD))
    return held < line.length and line.box.lies_in(box, _HELD)


def _around(line: PageLine) -> Box:
    return line.box.grown(0.15 * line.thickness, 0.15 * line.thickness)


def _for_panel(page: PreparedPage, lines: Sequence[PageLine]) -> Recipe:
    """Chooses a panel's recipe. `border` whitens its rim, where the paper around it turns black."""
    ground = Ground(page, spread_sample(lines, tuning.BUDGETS[page.options.effort].sample / 2))
    settings = (*ON_CLUTTER, PLAIN) if ground.is_cluttered else (PLAIN,)
    recipes = list(map(ground.ink_level, settings))
    best = compared(page.table, ground.lines, recipes, 0).winner if recipes[1:] else recipes[0]
    return best.but(border=True)


def headlines(page: PreparedPage, lines: Sequence[PageLine]) -> list[Zone]:
    """Fills the darkest ink of type much larger than the page's. The network may take it for a tint."""
    large = page.table.legible([line for line in lines if line.ascent > _DISPLAY * page.size.height])
    zones = []
    for line in large[:_MOST_HEADLINES]:
        recipe = Ground(page, [line]).ink_level(ON_CLUTTER[0]).but(add=True)
        zones.append(Zone.of("mark", recipe, _around(line).intersection(page.canvas.frame)))
    return zones


def bands(page: PreparedPage, ground: Ground, base: Recipe) -> list[Zone]:
    """Makes a zone for lines on another ground, if they read clearly better with a recipe of their own."""
    if sum(2 * line.length / line.thickness for line in ground.lines) < tuning.FEWEST_LETTERS:
        return []
    sample = spread_sample(ground.lines, tuning.BUDGETS[page.options.effort].sample / 2)
    if min(reading.confidence for reading in page.table.read(sample, base)) > 0.75:
        return []
    others = map(ground.ink_level, ON_CLUTTER if ground.is_cluttered else (PLAIN,))
    ranking = compared(page.table, sample, [base, *others], tuning.WORTH_A_ZONE)
    if ranking.winner == base or ranking.scores[ranking.winner] < 0.5:
        return []
    return [Zone.of("panel", ranking.winner, *_spanning(ground.lines, page))]


def _spanning(lines: Sequence[PageLine], page: PreparedPage) -> list[Box]:
    """Covers the lines with boxes, which span the page's width where no other line is in the way."""
    frame, own = page.canvas.frame, set(lines)
    others = [line.box.grown(0, -0.25 * line.box.h) for line in page.lines if line not in own]
    boxes: list[Box] = []
    for line in sorted(lines, key=lambda line: line.box.y):
        near = line.box.grown(0.5 * line.thickness, 0.5 * line.thickness).intersection(frame)
        across = Box(0, near.y, frame.w, near.h)
        joined = reduce(Box.union, [across, *(box for box in boxes[-1:] if box.bottom + near.h > near.y)])
        if any(joined.intersection(other).area for other in others):
            boxes.append(line.box.grown(0.3 * line.thickness, 0.15 * line.thickness).intersection(frame))
        else:
            boxes[len(boxes) - (joined != across) :] = [joined]
    if boxes and boxes[0].w == frame.w and all(other.y > boxes[0].y for other in others):
        boxes[0] = Box(0, 0, frame.w, boxes[0].bottom)
    if boxes and boxes[-1].w == frame.w and all(other.bottom < boxes[-1].bottom for other in others):
        boxes[-1] = Box.between(0, boxes[-1].y, frame.w, frame.h)
    return [box for box in boxes if box.area]


def mirrored_lines(page: PreparedPage, sample: Sequence[PageLine]) -> list[PageLine]:
    """Finds the lines that are show-through, and so read better in a mirror. None if the sample has none."""

    def gains(lines: Sequence[PageLine]) -> dict[PageLine, float]:
        poor = {
            line: one for line, one in zip(lines, page.table.read(lines), strict=True) if not is_legible(one)
        }
        pairs = zip(poor, page.table.read(list(poor), MIRRORED), strict=True)
        return {line: one.sure_letters - 1.5 * poor[line].sure_letters for line, one in pairs}

    if max(gains(sample).values(), default=0) < _MIRRORED_LETTERS:
        return []
    found = gains(page.lines)
    inks = dict(zip(page.lines, (one.ink for one in tones_of(page, page.lines)), strict=True))
    pale = min(inks[line] for line, gain in found.items() if gain >= _MIRRORED_LETTERS)
    # The page's edge or its print may keep a line from reading either way. A paler one may be pencil.
    as_pale = [line for line in page.lines if inks[line] > 0.85 * pale]
    # Mirrored letters such as "tuode" can be legible too, but less so than "about".
    both_ways = zip(as_pale, page.table.read(as_pale), page.table.read(as_pale, MIRRORED), strict=True)
    behind = {
        line for line, one, other in both_ways if line in found or other.sure_letters > one.sure_letters
    }
    return [line for line in page.lines if line in behind or found.get(line, 0) > 0]


def without_show_through(page: PreparedPage, mirrored: Sequence[PageLine], true: Ground) -> list[Zone]:
    """Makes a zone that erases the mirrored lines, unless they are as dark as the true ones."""
    pale = np.percentile([one.ink for one in tones_of(page, mirrored)], 30)
    ink = np.median([one.ink for one in true.tones])
    if pale > 0.85 * ink:
        return []
    recipe, level = true.ink_level(PLAIN), round(float(pale + ink) / 2, 2)
    method = recipe.method.model_copy(
        update={"t": 0.1, "floor": round(float(min(pale, 0.5 * level)), 2), "core": level, "fleck": level}
    )
    boxes = (
        line.box.grown(0.3 * line.thickness, 0.2 * line.thickness).intersection(page.canvas.frame)
        for line in mirrored
    )
    return [Zone.of("panel", recipe.but(method=method, smooth=0, despeckle=False, erase=True), *boxes)]
