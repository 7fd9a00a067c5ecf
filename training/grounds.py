"""What lies under or over the writing and is not ink: highlighter, tinted boxes and halftone screens."""

from collections.abc import Sequence

import cv2
import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array
from training.chance import COLUMNS, ROWS, SIDE, Chance, blurred, halved

# The share of red, green and blue light that each takes: yellow, pink, green, blue, orange and violet.
_MARKERS = (
    (0, 0.05, 0.9),
    (0.03, 0.7, 0.3),
    (0.65, 0.15, 0.85),
    (0.8, 0.35, 0.08),
    (0, 0.5, 0.9),
    (0.6, 0.62, 0.2),
)
_LUMA = np.array([0.299, 0.587, 0.114])
_DARKEST = 0.6  # a darker ground is a solid shape


def ground(chance: Chance, lines: Sequence[Box]) -> Array:
    """The share of light that it lets through, in RGB. `lines` are the writing's, in a target's pixels."""
    passed = np.ones((SIDE, SIDE, 3), np.float32)
    is_marker = chance.happens(0.6)
    for _ in range(1 + chance.below(3 if is_marker else 2)):
        if is_marker:
            cover, colour = _strokes(chance, lines), np.array(chance.pick(_MARKERS))
        else:
            cover = _box(chance) * (_screen(chance) if chance.happens(0.45) else 1)
            colour = chance.generator.random(3) if chance.happens(0.55) else np.full(3, 0.6)
        taken = np.clip(colour * chance.between(0.4, 1.2) + chance.generator.normal(0, 0.05, 3), 0, 0.97)
        taken *= min(1, _DARKEST / max(0.1, taken @ _LUMA))
        passed += cover[..., None] * (1 - taken.astype(np.float32) - passed)
    return np.maximum(passed, 0.02)


def _strokes(chance: Chance, lines: Sequence[Box]) -> Array:
    """Over a part of some lines. A felt tip may be narrower than the type is high, and strays."""
    cover = np.zeros((SIDE, SIDE), np.float32)
    for _ in range(1 + chance.below(3)):
        line = chance.pick(lines).scaled(0.5) if lines else Box(0, chance.below(SIDE), SIDE, 22)
        is_by_hand = chance.happens(0.7)
        middle: Array | float = line.y + line.h * chance.between(0.35, 0.6)
        half = line.h * chance.between(0.45, 0.9)
        if is_by_hand:
            middle += line.h * chance.between(-0.2, 0.3) + chance.between(-0.06, 0.06) * (COLUMNS - SIDE / 2)
            half = line.h * chance.between(0.2, 0.65)
        left = chance.between(-60, SIDE - 30)
        right = left + chance.scale(50, 400)
        inside = np.minimum(half - abs(ROWS - middle), np.minimum(COLUMNS - left, right - COLUMNS))
        stroke = np.clip(inside + 0.5, 0, 1)
        if is_by_hand:
            stroke = np.clip(
                (inside + chance.between(0.2, 1.2) * chance.clouds(8)) / chance.scale(1, 3), 0, 1
            )
            streaks = cv2.resize(chance.field(1.5)[:, :12], (SIDE, SIDE))
            pools = chance.between(0, 0.2) * np.exp(-abs(inside) / 2)  # it dries darker at its rim
            stroke *= np.clip(0.88 + chance.between(0.02, 0.12) * streaks + pools, 0, 1.1)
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
