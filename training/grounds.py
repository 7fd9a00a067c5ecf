"""What lies under or over the writing and is not ink: highlighter, tinted boxes and halftone screens."""

from collections.abc import Sequence

import cv2
import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array
from training.chance import COLUMNS, ROWS, SIDE, Chance, blurred, halved

# The share of red, green and blue light that each takes: yellow, pink, green, blue and orange.
_MARKERS = (0, 0.05, 0.9), (0, 0.75, 0.4), (0.75, 0.05, 0.75), (0.85, 0.4, 0.03), (0, 0.5, 0.9)
_LUMA = np.array([0.299, 0.587, 0.114])
_DARKEST = 0.6  # a darker ground is a solid shape


def ground(chance: Chance, lines: Sequence[Box]) -> Array:
    """The share of light that it lets through, in RGB. `lines` are the writing's, in a target's pixels."""
    passed = np.ones((SIDE, SIDE, 3), np.float32)
    is_marker = chance.happens(0.5)
    for _ in range(1 + chance.below(3 if is_marker else 2)):
        if is_marker:
            cover, colour = _strokes(chance, lines), np.array(chance.pick(_MARKERS))
        else:
            cover = _box(chance) * (_screen(chance) if chance.happens(0.45) else 1)
            colour = chance.generator.random(3) if chance.happens(0.55) else np.full(3, 0.6)
        taken = np.clip(colour * chance.between(0.35, 1.15) + chance.generator.normal(0, 0.03, 3), 0, 0.97)
        taken *= min(1, _DARKEST / max(0.1, taken @ _LUMA))
        passed += cover[..., None] * (1 - taken.astype(np.float32) - passed)
    return passed


def _strokes(chance: Chance, lines: Sequence[Box]) -> Array:
    """Over a part of some lines, from a felt tip or from a word processor."""
    cover = np.zeros((SIDE, SIDE), np.float32)
    for _ in range(1 + chance.below(3)):
        line = chance.pick(lines).scaled(0.5) if lines else Box(0, chance.below(SIDE), SIDE, 22)
        middle, half = line.y + line.h * chance.between(0.35, 0.6), line.h * chance.between(0.4, 0.9)
        left = chance.between(-60, SIDE - 30)
        right = left + chance.scale(30, 350)
        inside = np.minimum(half - abs(ROWS - middle), np.minimum(COLUMNS - left, right - COLUMNS))
        stroke = np.clip(inside + 0.5, 0, 1)
        if chance.happens(0.5):
            stroke = np.clip(inside + chance.between(0.3, 1.5) * chance.clouds(8), 0, 1)
            streaks = cv2.resize(chance.field(1.5)[:, :12], (SIDE, SIDE))
            stroke *= np.clip(0.9 + chance.between(0.02, 0.12) * streaks, 0, 1)
        cover = np.maximum(cover, stroke)
    return cover


def _box(chance: Chance) -> Array:
    """A panel, a band or a table's cell."""
    x, y, tilt = chance.below(SIDE), chance.below(SIDE), chance.between(-0.03, 0.03)
    across, down = COLUMNS - x + tilt * (ROWS - y), ROWS - y - tilt * (COLUMNS - x)
    box: Array = np.clip(
        np.minimum(chance.scale(35, 400) - abs(across), chance.scale(13, 250) - abs(down)), 0, 1
    )
    return box


def _screen(chance: Chance) -> Array:
    """Halftone dots, or a mesh as on a cheque."""
    is_mesh = chance.happens(0.3)
    angle = chance.pick((np.pi / 4, np.pi / 4, 0.26, 1.31, 0)) + chance.between(-0.03, 0.03)
    x, y = np.meshgrid(*[np.arange(2 * SIDE, dtype=np.float32)] * 2)
    pace = np.pi / (chance.between(3, 9) if is_mesh else chance.between(2.2, 5.5))
    cos, sin = float(pace * np.cos(angle)), float(pace * np.sin(angle))
    if is_mesh and chance.happens(0.5):
        sway = chance.between(5, 14) * np.sin(x / chance.between(35, 90))
        waves = np.cos(pace * y + sway), np.cos(pace * y - sway)
    else:
        waves = np.cos(cos * x + sin * y), np.cos(cos * y - sin * x)
    if is_mesh:
        return 0.8 * halved((np.maximum(*waves) > chance.between(0.7, 0.9)).astype(np.float32))
    dots = halved((waves[0] + waves[1] > chance.between(0, 1.2)).astype(np.float32))
    screen: Array = np.minimum(1.4 * blurred(dots, 0.4), 1)
    return screen
