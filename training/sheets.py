"""A drawn sheet: its scan, and the ink that the network should find on it."""

from dataclasses import dataclass

import cv2
import numpy as np

from inkwise.model.pixels import Array
from training import paper, shapes
from training.chance import FINE, SIDE, Chance, blurred, halved
from training.grounds import ground
from training.inking import Inked, inked, target, thermal, unworn
from training.lessons import USUAL, Lesson
from training.phrases import Phrase
from training.scanner import defocused, filmed, scanned

KINDS: dict[str, float] = {"roman": 23, "sans": 24, "typewriter": 19, "black letter": 8, "hand": 23}
KINDS |= {"cyrillic": 3, "greek": 1, "arabic": 1.5, "cjk": 2}
_LATIN = ("eng", "eng", "eng", "deu", "fra")
_READ_AS = {"roman": _LATIN, "sans": _LATIN, "typewriter": _LATIN, "black letter": ("frk",)}

_TYPE_HEIGHTS = {(13, 22): 72, (9, 13): 7, (22, 40): 17, (40, 110): 4}
_HEIGHTS = {
    "hand": {(12, 20): 40, (20, 42): 57, (42, 70): 3},  # it is scaled by its strokes, which are thin
    "cjk": {(14, 24): 80, (24, 45): 20},
}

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
_DYES = ((0, 0.15, 2.2), (0.1, 0.8, 1.8), (1.3, 0.5, 1.1), (0.05, 0.6, 0.45), (0.9, 0.4, 0.15))
_STAMP_INKS = ((0.7, 1.25, 0.3), (0.1, 1.2, 0.7), (0.15, 1.3, 1.3), (1.3, 0.95, 0.25), (1.0, 1.0, 1.0))


@dataclass(frozen=True)
class Sheet:
    scan: Array  # RGB or grey bytes, SIDE a side
    target: Array  # the probability of ink, FINE a side
    trust: Array | None = None  # in each pixel of the target, up to 1; whole, if None
    phrases: tuple[Phrase, ...] = ()
    ink_elsewhere: float = 0  # the darkness of the rest of its page's ink, of 255


def drawn_sheet(chance: Chance, lesson: Lesson = USUAL) -> Sheet:
    kind = chance.pick(lesson.kinds) if lesson.kinds else chance.weighted(KINDS)
    height = 2 * chance.scale(*chance.weighted(_HEIGHTS.get(kind, _TYPE_HEIGHTS)))
    strength = chance.scale(0.18, 0.7) if chance.happens(lesson.weak_ink) else chance.scale(0.7, 3)
    fill = 0 if chance.happens(lesson.margin) else chance.weighted({1: 60, 0.6: 25, 0.25: 13})
    writing = shapes.title(chance, kind) if lesson.display else _writing(chance, kind, height, fill)
    if lesson.thermal:
        body = thermal(chance, unworn(writing), height)
    elif chance.happens(lesson.worn):
        body = inked(chance, writing, kind, height, may_blur=lesson.carbon)
    else:
        body = unworn(writing)
    hue = _hue(chance.weighted(_INKS), chance)
    inks = [(body, strength * hue), *_additions(chance, lesson, min(height, 44), strength, hue)]
    light, on_sheet, white = _leaf(chance, lesson, kind, height, strength, is_margin=not fill)
    if strength > 0.45 and chance.happens(lesson.ground):
        light *= ground(chance, writing.lines)
    meant = np.zeros((FINE, FINE), np.float32)
    for ink, density in inks:
        light *= 1 - cv2.merge([ink.cover * on_sheet * float(1 - np.exp(-part)) for part in density])
        meant = np.maximum(meant, ink.meant)
    meant *= cv2.resize(on_sheet, (FINE, FINE))

    darkness = 1 - float(np.exp(-strength))
    is_colourful = any(density.min() < 0.4 * density.max() for _, density in inks)
    if not is_colourful and chance.happens(lesson.microfilm):
        light = filmed(chance, light, darkness)
    if is_defocused := chance.happens(lesson.defocus):
        light, wanted = defocused(chance, light, target(meant, 1))
    scan, blur = scanned(chance, light, height / 2, white * darkness)
    if not is_colourful and chance.happens(0.4):
        scan = cv2.cvtColor(scan, cv2.COLOR_RGB2GRAY)
    lines = writing.lines if kind in _READ_AS and on_sheet.all() and not is_defocused else ()
    phrases = tuple(Phrase(line, chance.pick(_READ_AS[kind])) for line in lines)
    # A whole page has other writing, which may be sharper and darker than this.
    has_more = not fill or is_defocused or chance.happens(0.2)
    elsewhere = 255 * darkness * chance.between(0.7, 1) if has_more else 0
    if lesson.display:
        elsewhere = 255 * chance.between(darkness, min(0.95, 2.5 * darkness))
    return Sheet(scan, wanted if is_defocused else target(meant, blur), None, phrases, elsewhere)


def _leaf(
    chance: Chance, lesson: Lesson, kind: str, height: float, strength: float, is_margin: bool
) -> tuple[Array, Array, float]:
    """The light that the bare paper reflects, where the paper is, and its brightness."""
    neutral, brown = paper.faults(chance, strength, lesson.age)
    if chance.happens(lesson.show_through_by_hand if kind == "hand" else lesson.show_through):
        through = _show_through(chance, lesson, kind, height, strength)
        # With no writing beside it, mirrored type as dark as this would pass for faded type.
        through *= 0.55 if is_margin and kind != "hand" else 1
        (brown if chance.happens(0.5) else neutral)[:] += through
    if kind == "hand" and chance.happens(0.2):
        neutral += paper.ruling(chance, strength)
    on_sheet = np.ones((SIDE, SIDE), np.float32)
    if chance.happens(lesson.edge):
        inside, beyond = paper.edge(chance)
        on_sheet *= inside
        (brown if chance.happens(0.4) else neutral)[:] += beyond
    white = chance.between(0.8, 1) if chance.happens(0.7) else chance.between(0.4, 0.8)
    tone = -np.log(white) + chance.between(0, 0.4) * chance.pick((0, 1, 1)) * np.array([0, 0.35, 1.3])
    if chance.happens(0.08):
        tone += chance.generator.uniform(0, 0.6, 3)
    elif chance.happens(0.04 * lesson.age):  # dyed, as a copy or a wrapper is
        tone += chance.between(0.5, 1) * np.array(chance.pick(_DYES))
    light = cv2.merge([cv2.exp(-(neutral + _BROWN[c] * brown + float(tone[c]))) for c in range(3)])
    return light, on_sheet, white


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
    if chance.happens(lesson.stamp):
        layer = shapes.stamp(chance, height)
        pressed = halved(layer.shape * (1 - chance.between(0.2, 0.65) * layer.strike))
        pressed *= 1 - chance.between(0, 0.5) * np.clip(chance.field(0.7), 0, 1)
        additions.append(
            (Inked(layer.shape, pressed), chance.scale(0.25, 1) * _hue(chance.pick(_STAMP_INKS), chance))
        )
    if chance.happens(lesson.headline):  # wide strokes of a middle tone, which are no tinted ground
        layer = shapes.text(chance, chance.pick(("sans", "roman")), chance.scale(90, 300), 0.7)
        colour = chance.pick(_STAMP_INKS + _BRIGHT_INKS[1:])
        additions.append((unworn(layer), chance.scale(0.7, 2) * _hue(colour, chance)))
    if chance.happens(lesson.solids):
        shape = shapes.solids(chance, height).shape
        cover = halved(shape) * (1 - chance.between(0, 0.15) * np.clip(chance.clouds(3), 0, 2))
        additions.append((Inked(shape, cover), max(strength, chance.between(1.4, 3)) * hue))
    return additions


def _show_through(chance: Chance, lesson: Lesson, kind: str, height: float, strength: float) -> Array:
    """The other side: mirrored, softer than the face, and paler."""
    size = height * chance.scale(0.75, 1.2) if kind == "hand" else height
    back = halved(_writing(chance, kind, size, chance.pick((1, 1, 0.6))).shape)[:, ::-1]
    if chance.happens(0.2 if kind == "hand" else 0.04):  # as a letter's address is written
        back = np.rot90(back)
    softness = chance.scale(*lesson.show_through_blur)
    if softness < 0.9 or chance.happens(0.3):  # ink that soaked through does so in grains and blots
        back = back * np.clip(0.8 + chance.between(0.2, 0.6) * chance.clouds(chance.scale(1.4, 5)), 0, 2)
    back = blurred(back, softness)
    if kind == "hand" and chance.happens(0.5):  # in a halo
        back += chance.between(0.3, 1.5) * blurred(back, chance.between(2, 5))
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
