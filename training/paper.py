"""Everything on a sheet that is not its ink: grain, fibres, stains, folds, edges and shadows.

Each fault is a density, the negative logarithm of the share of light that it lets through.
"""

from collections.abc import Callable

import cv2
import numpy as np

from inkwise.model.pixels import Array
from training.chance import COLUMNS, ROWS, SIDE, Chance, blurred


def faults(chance: Chance, ink: float, age: float = 1) -> tuple[Array, Array]:
    """The neutral and the brown density. `ink` is that of the print, which must stay legible on them.
    Each fault is `age` times as likely as usual."""
    neutral, brown = np.zeros((2, SIDE, SIDE), np.float32)
    strength = min(ink, 1.2)
    for fault, probability, brownness in _FAULTS:
        if chance.happens(age * probability):
            density = brown if chance.happens(brownness) else neutral
            density += strength * fault(chance)
    return neutral, brown


def _grain(chance: Chance) -> Array:
    return chance.scale(0.008, 0.09) * chance.field(chance.scale(0.4, 1.5))


def _mottle(chance: Chance) -> Array:
    return chance.scale(0.015, 0.1) * chance.clouds(chance.scale(2, 20))


def _stain(chance: Chance) -> Array:
    depth = (chance.clouds(chance.scale(10, 60)) - chance.between(0, 1.3)) * chance.scale(1, 25)
    tide = np.exp(-np.square(depth - 1)) * chance.between(0, 0.5) * (depth > 0)
    stain: Array = chance.scale(0.1, 0.7) * (np.clip(depth, 0, 1) * (1 + 0.12 * chance.clouds(5)) + tide)
    return stain


def _foxing(chance: Chance) -> Array:
    spots: Array = np.clip(chance.clouds(chance.scale(1.4, 7)) - chance.between(1.3, 2.3), 0, 1)
    return chance.scale(0.2, 1.1) * spots


def _dirt(chance: Chance) -> Array:
    """Specks that are smaller or paler than a full stop."""
    grain = chance.scale(0.4, 1)
    specks = chance.field(grain) + chance.between(0, 0.5) * chance.field(20) - chance.between(2, 3.4)
    dirt: Array = chance.scale(0.2, 0.8) / grain**0.7 * np.clip(1.5 * specks, 0, 1)
    return dirt


def _fibres(chance: Chance) -> Array:
    fibres = np.zeros((SIDE, SIDE), np.uint8)
    for _ in range(round(chance.scale(3, 80))):
        steps = chance.generator.normal(0, 2, (5, 2)) + chance.generator.normal(0, 2, 2)
        points = chance.generator.uniform(0, SIDE, 2) + np.cumsum(steps, axis=0)
        cv2.polylines(fibres, [points.astype(np.int32)], False, 80 + chance.below(176), 1, cv2.LINE_AA)
    return fibres * np.float32(chance.scale(0.06, 0.22) / 255)


def _weave(chance: Chance) -> Array:
    """Papyrus, laid paper or cloth: streaks along and across."""
    streaks = np.zeros((SIDE, SIDE), np.float32)
    for across in range(2):
        length = round(SIDE / chance.scale(4, 30))
        streak = cv2.resize(chance.clouds(chance.scale(0.7, 4))[:, :length], (SIDE, SIDE))
        streaks += chance.scale(0.02, 0.13) * (streak.T if across else streak)
    return streaks


def _fold(chance: Chance) -> Array:
    off = _distance(chance) + chance.between(0, 1.5) * chance.clouds(16)
    crease = np.exp(-np.square(off / chance.scale(0.8, 6))) * np.clip(1 + 0.4 * chance.clouds(8), 0, 2)
    shadow = np.exp(-abs(off) / chance.scale(4, 30)) * np.where(
        off > 0, 1, np.float32(chance.between(-0.3, 1))
    )
    fold: Array = chance.scale(0.06, 0.35) * crease + chance.between(0.05, 0.4) * shadow
    return fold


def _shadow(chance: Chance) -> Array:
    shadow: Array = chance.scale(0.15, 0.9) * np.clip(0.5 + _distance(chance) / chance.scale(4, 250), 0, 1)
    return shadow


def _crease(chance: Chance) -> Array:
    """Sharper than a fold. It wanders and fades, and has a bright side, as a rule has not."""
    creases = np.zeros((SIDE, SIDE), np.float32)
    for _ in range(1 + chance.below(3)):
        off = _distance(chance) + chance.scale(0.4, 5) * chance.clouds(chance.scale(10, 45))
        width = chance.scale(0.6, 3.5)
        line = np.exp(-np.square(off / width)) - chance.between(0.2, 0.7) * np.exp(
            -np.square(off / width / 2 + 1.3)
        )
        side = chance.between(0.1, 0.5) * np.exp(-abs(off) / chance.scale(3, 25)) * (off > 0)
        creases += chance.scale(0.08, 0.42) * (line + side) * np.clip(0.7 + 0.5 * chance.clouds(20), 0, 1.5)
    return creases


def ruling(chance: Chance, ink: float) -> Array:
    """The pale, even lines of writing paper."""
    pitch = chance.between(22, 70)
    off = (ROWS + chance.between(-0.02, 0.02) * COLUMNS + chance.between(0, pitch)) % pitch - pitch / 2
    lines = np.exp(-np.square(off / chance.between(0.7, 1.6))) * (1 + 0.25 * chance.clouds(8))
    density: Array = min(ink, 1.2) * chance.between(0.04, 0.15) * lines
    return density


def edge(chance: Chance) -> tuple[Array, Array]:
    """Where the sheet is, and the density beyond it: the edges of other leaves, or a grey bed."""
    off = _distance(chance) + chance.between(0, 2) * chance.clouds(16)
    leaves = np.interp(off, np.arange(SIDE), chance.field(chance.scale(0.7, 3))[0]).astype(np.float32)
    beyond = chance.between(-0.1, 0.8) + chance.between(0, 0.3) * leaves * (1 + 0.4 * chance.field(8))
    rim = chance.between(0, 0.7) * np.exp(-abs(off) / chance.scale(1, 12))
    return off < -6, blurred((off > 0) * beyond + rim, 0.6)


def _distance(chance: Chance) -> Array:
    """From a line across the sheet, with a sign. Most such lines are nearly level or upright."""
    angle = chance.below(4) * np.pi / 2 + chance.between(-1, 1) * chance.pick((0.03, 0.03, 0.8))
    x, y = COLUMNS - chance.between(30, SIDE - 30), ROWS - chance.between(30, SIDE - 30)
    distance: Array = x * float(np.cos(angle)) + y * float(np.sin(angle))
    return distance


# With how often it occurs, and how often it is brown.
_FAULTS: tuple[tuple[Callable[[Chance], Array], float, float], ...] = (
    (_grain, 0.75, 0.3),
    (_mottle, 0.5, 0.6),
    (_stain, 0.28, 0.7),
    (_foxing, 0.18, 0.8),
    (_dirt, 0.3, 0.3),
    (_fibres, 0.12, 0.6),
    (_weave, 0.15, 0.7),
    (_fold, 0.15, 0.2),
    (_shadow, 0.2, 0.1),
    (_crease, 0.15, 0.3),
)
