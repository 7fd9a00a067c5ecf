"""A drawn sheet: its scan, and the ink that the network should find on it."""

from dataclasses import dataclass

import cv2
import numpy as np

from inkwise.model.pixels import Array
from training import paper, shapes
from training.chance import FINE, SIDE, Chance, blurred, halved
from training.inking import Inked, inked, target, unworn
from training.lessons import USUAL, Lesson
from training.phrases import Phrase
from training.scanner import scanned

KINDS: dict[str, float] = {"roman": 23, "sans": 24, "typewriter": 19, "black letter": 8, "hand": 23}
KINDS |= {"cyrillic": 3, "greek": 1, "arabic": 1.5, "cjk": 2}
_LATIN = ("eng", "eng", "eng", "deu", "fra")
_READ_AS = {"roman": _LATIN, "sans": _LATIN, "typewriter": _LATIN, "black letter": ("frk",)}

_TYPE_HEIGHTS = {(13, 22): 72, (9, 13): 7, (22, 40): 17, (40, 110): 4}
_HAND_HEIGHTS = {(12, 20): 40, (20, 42): 57, (42, 70): 3}  # a hand is scaled by its strokes, which are thin

# Densities in red, green and blue.
_BROWN = (0.72, 1.0, 1.5)
_INKS = {
    (1.0, 1.0, 1.0): 60,
    (0.8, 1.0, 1.25): 22,
    (1.25, 1.05, 0.45): 7,
    (0.9, 1.25, 0.5): 5,
    (0.25, 1.4, 1.3): 4,
}
_BRIGHT_INKS = ((0.03, 0.15, 1.6), (0.05, 0.55, 0.3), (0.9, 0.2, 0.08), (0.7, 0.15, 0.7), (0.05, 0.5, 1.3))


@dataclass(frozen=True)
class Sheet:
    scan: Array  # RGB or grey bytes, SIDE a side
    target: Array  # the probability of ink, FINE a side
    known: Array | None = None  # where the target holds; everywhere, if None
    phrases: tuple[Phrase, ...] = ()


def drawn_sheet(chance: Chance, lesson: Lesson = USUAL) -> Sheet:
    kind = chance.weighted(KINDS)
    height = 2 * chance.scale(*chance.weighted(_HAND_HEIGHTS if kind == "hand" else _TYPE_HEIGHTS))
    strength = chance.scale(0.18, 0.7) if chance.happens(lesson.weak_ink) else chance.scale(0.7, 3)
    fill = chance.weighted({1: 60, 0.6: 25, 0.25: 11, 0: 4})
    writing = _writing(chance, kind, height, fill)
    is_worn = chance.happens(lesson.worn)
    body = inked(chance, writing, kind, height, may_blur=lesson.carbon) if is_worn else unworn(writing)
    hue = _hue(chance.weighted(_INKS), chance)
    inks = [(body, strength * hue), *_additions(chance, lesson, min(height, 44), strength, hue)]
    neutral, brown = paper.faults(chance, strength)
    if chance.happens(lesson.show_through_by_hand if kind == "hand" else lesson.show_through):
        through = _show_through(chance, lesson, kind, height, strength if fill else min(strength, 0.4))
        (brown if chance.happens(0.5) else neutral)[:] += through
    on_sheet = np.ones((SIDE, SIDE), np.float32)
    if chance.happens(0.1):
        inside, beyond = paper.edge(chance)
        on_sheet *= inside
        neutral += beyond

    white = chance.between(0.8, 1) if chance.happens(0.7) else chance.between(0.4, 0.8)
    tone = -np.log(white) + chance.between(0, 0.3) * chance.pick((0, 1, 1)) * np.array([0, 0.35, 1.3])
    if chance.happens(0.08):
        tone += chance.generator.uniform(0, 0.5, 3)
    light: Array = cv2.merge([cv2.exp(-(neutral + _BROWN[c] * brown + float(tone[c]))) for c in range(3)])
    if chance.happens(0.05):  # a highlighter
        rows = np.repeat(chance.generator.random(SIDE // 32) < 0.3, 32)
        light[rows, chance.below(SIDE) :] *= np.exp(
            -chance.between(0.4, 1) * _hue(chance.pick(_BRIGHT_INKS), chance)
        )
    meant = np.zeros((FINE, FINE), np.float32)
    for ink, density in inks:
        light *= 1 - cv2.merge([ink.cover * on_sheet * float(1 - np.exp(-part)) for part in density])
        meant = np.maximum(meant, ink.meant)
    meant *= cv2.resize(on_sheet, (FINE, FINE))

    scan, blur = scanned(chance, light, height / 2, white * (1 - float(np.exp(-strength))))
    is_colourful = any(density.min() < 0.4 * density.max() for _, density in inks)
    if not is_colourful and chance.happens(0.4):
        scan = cv2.cvtColor(scan, cv2.COLOR_RGB2GRAY)
    lines = writing.lines if kind in _READ_AS and on_sheet.all() else ()
    phrases = tuple(Phrase(line, chance.pick(_READ_AS[kind])) for line in lines)
    return Sheet(scan, target(meant, blur), phrases=phrases)


def _writing(chance: Chance, kind: str, height: float, fill: float) -> shapes.Layer:
    if kind == "hand" and chance.happens(0.5):
        return shapes.pen(chance, height, fill)
    if kind == "hand":
        return shapes.text(chance, kind, 1.2 * height, fill)
    return shapes.text(chance, kind, height, fill)


def _additions(
    chance: Chance, lesson: Lesson, height: float, strength: float, hue: Array
) -> list[tuple[Inked, Array]]:
    """Rules, drawings, notes and stamps, in the body's ink or in a paler or a coloured one."""
    layers = []
    if chance.happens(lesson.signs):
        layers.append((shapes.signs(chance, height), "roman"))
    if chance.happens(lesson.rules):
        layers.append((shapes.rules(chance), "rule"))
    if chance.happens(0.1):
        layers.append((shapes.drawing(chance), "rule"))
    if chance.happens(lesson.second_text):
        kind = chance.weighted(KINDS)
        layers.append((_writing(chance, kind, height * chance.scale(0.8, 1.8), 0.3), kind))
    additions = []
    for layer, kind in layers:
        if chance.happens(0.3):
            density = chance.scale(0.5, 1.5) * _hue(chance.pick(_BRIGHT_INKS), chance)
        else:
            density = max(0.25, strength * chance.scale(*lesson.second_ink)) * _hue(
                chance.weighted(_INKS), chance
            )
        # Paler than the body and blurred too, it would be show-through.
        ink = (
            inked(chance, layer, kind, height, may_blur=False)
            if chance.happens(lesson.worn)
            else unworn(layer)
        )
        additions.append((ink, density))
    if chance.happens(lesson.solids):
        shape = shapes.solids(chance, height).shape
        cover = halved(shape) * (1 - chance.between(0, 0.15) * np.clip(chance.clouds(3), 0, 2))
        additions.append((Inked(shape, cover), max(strength, chance.between(1.4, 3)) * hue))
    return additions


def _show_through(chance: Chance, lesson: Lesson, kind: str, height: float, strength: float) -> Array:
    """The other side: mirrored, softer than the face, and paler."""
    back = halved(_writing(chance, kind, height, chance.pick((1, 1, 0.6))).shape)[:, ::-1]
    if chance.happens(0.08):  # as a letter's address is written
        back = np.rot90(back)
    softness = chance.scale(*lesson.show_through_blur)
    back = blurred(back, softness)
    back = np.minimum(
        back * (chance.between(0.9, 1.4) / max(0.2, float(np.percentile(back[::2, ::2], 99)))), 1
    )
    back *= np.clip(1 + chance.between(0.1, 0.45) * chance.clouds(chance.scale(2, 30)), 0.1, 1.35)
    darkness = (1 - np.exp(-strength)) * chance.between(*lesson.show_through_depth)
    density: Array = -np.log(1 - float(darkness) * back)
    return density


def _hue(densities: tuple[float, float, float], chance: Chance) -> Array:
    hue: Array = (densities * chance.generator.uniform(0.93, 1.07, 3)).astype(np.float32)
    return hue
