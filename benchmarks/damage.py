"""Pages with known text and one kind of damage each, for the tests and the method gallery.

A damage takes the ink's coverage (0 to 1) and gives the share of light that the page reflects.
"""

from collections.abc import Callable

import cv2
import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw, ImageFont

from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey

_VOCABULARY = (
    "ship cargo anchor ledger copper wool salt tide pilot customs duty paid owner master crew voyage north "
    "coast storm repair sail rope cask flour sugar coal iron glass linen sold bought weighed landed late"
)
_SIZE, _PITCH, _MARGIN = 32, 54, 48


def _lettering(rng: Generator, lines: int, width: int) -> tuple[Array, str]:
    font = ImageFont.load_default(_SIZE)
    sheet = Image.new("L", (width, 2 * _MARGIN + lines * _PITCH))
    rows = []
    for index in range(lines):
        words: list[str] = []
        while font.getlength(" ".join(words)) < width - 2 * _MARGIN - 4 * _SIZE:
            words.append(str(rng.choice(_VOCABULARY.split())))
        rows.append(" ".join(words).capitalize())
        position = (_MARGIN, _MARGIN + 8 + index * _PITCH)
        ImageDraw.Draw(sheet).text(position, rows[-1], 255, font, stroke_width=0.3)
    return np.asarray(sheet, np.float32) / 255, "\n".join(rows)


def _printed(ink: Array, ground: Array | float, strength: Array | float = 0.85) -> Array:
    page: Array = ground * (1 - strength * ink)
    return page


def _clean(ink: Array, rng: Generator) -> Array:
    return _printed(ink, 0.9)


def _hatching(ink: Array, rng: Generator) -> Array:
    """An engraver's screen: two sets of fine rules at a chance angle."""
    rows, columns = np.indices(ink.shape)
    ground = np.full(ink.shape, 0.93)
    for angle in rng.uniform(0.5, 0.9) + np.array([0, 1.4]):
        across = columns * np.cos(angle) + rows * np.sin(angle)
        ground[across % 6.5 < 1.5] = 0.4
    return _printed(ink, ground)


def _guilloche(ink: Array, rng: Generator) -> Array:
    """A banknote's interlaced rings."""
    rows, columns = np.indices(ink.shape)
    ground = np.full(ink.shape, 0.88)
    for down, across in rng.random((2, 2)) * ink.shape:
        ground[np.hypot(rows - down, columns - across) % 9 < 1.7] = 0.42
    return _printed(ink, ground)


def panel_boxes(page: Array) -> list[Box]:
    """Where `panels` puts its black ground and its grey one: the second line, and the fourth and fifth."""
    width = page.shape[1] - _MARGIN
    return [Box(_MARGIN // 2, _MARGIN + first * _PITCH, width, n * _PITCH) for first, n in ((1, 1), (3, 2))]


def _panels(ink: Array, rng: Generator) -> Array:
    page = _clean(ink, rng)
    for box, tone in zip(panel_boxes(ink), (0.1, rng.uniform(0.42, 0.55)), strict=True):
        page[box.slices] = tone + (0.93 - tone) * ink[box.slices]
    return page


def _stains(ink: Array, rng: Generator) -> Array:
    """Overlapping spills."""
    ground = np.full(ink.shape, 0.9, np.float32)
    for _ in range(ink.size // 60_000):
        spill = np.zeros(ink.shape, np.float32)
        centre, axes = rng.random(2) * ink.shape[::-1], rng.uniform(90, 260, 2)
        cv2.ellipse(spill, (centre.tolist(), axes.tolist(), rng.uniform(0, 180)), 1, cv2.FILLED)
        ground = np.maximum(ground * (1 - 0.5 * cv2.GaussianBlur(spill, (0, 0), 5)), 0.3)
    return _printed(ink, ground, 0.72)


def _show_through(ink: Array, rng: Generator) -> Array:
    """The other side's print, mirrored and spread by the paper."""
    other_side = np.roll(cv2.flip(ink, 1), _PITCH + int(rng.integers(12, 24)), axis=0)
    return _printed(ink, 0.88 - 0.6 * cv2.GaussianBlur(other_side, (0, 0), 1.6))


def _shadow(ink: Array, rng: Generator) -> Array:
    """The gutter of a bound book."""
    distance = np.linspace(0, 1, ink.shape[1]) / rng.uniform(0.3, 0.4)
    return _printed(ink, 0.92 - 0.72 * np.exp(-(distance**2)), 0.75)


def _fading(ink: Array, rng: Generator) -> Array:
    """A ribbon that runs dry down the page."""
    return _printed(ink, 0.88, np.geomspace(1, rng.uniform(0.1, 0.13), len(ink))[:, None])


DAMAGE: dict[str, Callable[[Array, Generator], Array]] = {
    "clean": _clean,
    "hatching": _hatching,
    "guilloche": _guilloche,
    "panels": _panels,
    "stains": _stains,
    "show-through": _show_through,
    "shadow": _shadow,
    "fading": _fading,
}


def scanned(page: Array, seed: int = 0) -> Grey:
    """A scanner's blur and noise."""
    soft = cv2.GaussianBlur(255 * page.astype(np.float32), (0, 0), 0.7)
    grey: Grey = np.random.default_rng(seed).normal(soft, 3).clip(0, 255).astype(np.uint8)
    return grey


def damaged_page(kind: str, seed: int = 0, lines: int = 6, width: int = 900) -> tuple[Grey, str]:
    """The scan and its text. The same seed gives the same text under every kind of damage."""
    rng = np.random.default_rng(seed)
    ink, text = _lettering(rng, lines, width)
    return scanned(DAMAGE[kind](ink, rng), seed), text
