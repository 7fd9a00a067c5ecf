"""Hard cases that are rare on a page with many alterations, each on a page with little else to see."""

from collections.abc import Callable
from typing import Any

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.proof.classifier import INK, NOISE
from training import shapes
from training.chance import Chance, blurred
from training.differences.alterations import Alteration, Draft, flecks, ground, pattern
from training.fonts import FONTS, TYPE_HEIGHT, set_sign


def lesson(chance: Chance) -> list[Alteration]:
    return [(chance.weighted(_LESSONS), 1), (flecks, 0.25)]


def lesson_in_signs(chance: Chance) -> list[Alteration]:
    """What is smallest or palest needs the most examples."""
    return [
        (_cells, 0.4),
        (chance.pick((_faded_stops, _dashes, _rules, _rules, _mottled_stamp)), 1),
        (_faded_stops, 0.3),
    ]


def lesson_in_dirt(chance: Chance) -> list[Alteration]:
    """The same signs, beside what only looks like them."""
    return [(_other_side, 0.35), (_rules, 0.2), (_dashes, 0.7), (_strewn, 0.6)]


def _cleared(draft: Draft, where: Any) -> None:
    draft.light[where] = np.percentile(draft.light[::9, ::9], 65, axis=(0, 1))
    draft.truth[where], draft.shown[where] = NOISE, False


def _lone_sign(draft: Draft) -> None:
    """A page number, a star or a dash. A small one is ink only if it is dark."""
    chance = draft.chance
    for _ in range(1 + chance.below(2)):
        sign, font = chance.pick("123456789*+x--"), chance.pick(FONTS[chance.pick(("roman", "sans"))].split())
        zoom = draft.height * chance.scale(0.7, 1.3) / TYPE_HEIGHT
        shape = cv2.resize(set_sign(font, sign), None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
        shape = draft.placed(shape / np.float32(255))
        if not draft.shown[cv2.dilate(shape, square(draft.height)) > 0].any():
            draft.write(shape, chance.between(0.65 if sign == "-" else 0.2, 0.88), 0.1)


def _cells(draft: Draft) -> None:
    """Wide gaps between short words, as in a table."""
    _cleared(
        draft,
        draft.x % (draft.height * draft.chance.between(6, 10)) > draft.height * draft.chance.between(2, 4),
    )


def _dashes(draft: Draft) -> None:
    """As in a table's empty cell."""
    chance = draft.chance
    for _ in range(1 + chance.below(3)):
        sides = [max(2, round(draft.height * chance.between(*span))) for span in ((0.1, 0.17), (0.38, 0.9))]
        dash = draft.placed(np.ones(sides, np.float32))
        if not draft.shown[cv2.dilate(dash, square(draft.height)) > 0].any():
            draft.tint(blurred(dash, draft.softness), chance.between(0.6, 0.9))
            draft.truth[dash > 0] = INK


def _strewn(draft: Draft) -> None:
    """Pale fibres and flecks, each like a piece of a dotted line."""
    chance, cover = draft.chance, np.zeros_like(draft.x)
    for _ in range(round(chance.scale(4, 60))):
        y, x = (chance.below(side) for side in cover.shape)
        high, wide = (round(draft.height * chance.between(0.1, most)) for most in (0.18, 0.35))
        cover[y : y + high, x : x + wide] = 1
    draft.tint(blurred(cover, draft.softness), chance.between(0.18, 0.45))


def _mottled_stamp(draft: Draft) -> None:
    """Heavy capitals whose ink has taken in patches."""
    chance, (high, wide) = draft.chance, draft.truth.shape
    letters, size = np.zeros((high, wide), np.uint8), draft.height * chance.between(1.8, 3.5)
    word = "".join(chance.pick("ABCDEFGHIKLMNOPRSTUV") for _ in range(4 + chance.below(4)))
    cv2.putText(
        letters,
        word,
        (chance.below(wide // 3), high - 40 - chance.below(high // 2)),
        cv2.FONT_HERSHEY_SIMPLEX,
        size / 22,
        255,
    )
    shape = blurred(
        cv2.dilate(letters, square(size * chance.between(0.1, 0.2))) / np.float32(255), chance.between(0.7, 2)
    )
    pressed = np.clip(0.6 + 0.25 * draft.clouds(chance.scale(0.1, 0.5)) + 0.15 * draft.clouds(2), 0.1, 1.2)
    draft.tint(shape * pressed, chance.scale(0.15, 0.45), 0.3)
    draft.truth[shape > 0.25] = INK
    draft.shown |= shape * pressed > chance.between(0.85, 1.2)


def _faded_stops(draft: Draft) -> None:
    """Points and colons after some of the letters, as on a till roll."""
    chance, height = draft.chance, draft.height
    letters = Components((draft.shown & (draft.truth == INK)).view(np.uint8))
    boxes, stops = letters.boxes(abs(letters.h / height - 0.9) < 0.3), np.zeros_like(draft.x)
    gap, side = round(height * chance.between(0.15, 0.6)), max(2, round(height * chance.between(0.1, 0.18)))
    for box in (chance.pick(boxes) for _ in range(round(chance.scale(2, 20)) if boxes else 0)):
        room = np.s_[max(0, box.y - side) : box.bottom + side, box.right + 1 : box.right + 2 * gap + side]
        _cleared(draft, room)
        for rise in chance.pick(((0,), (0,), (0, 0.5))):
            bottom = max(side, round(box.bottom - rise * height))
            stops[bottom - side : bottom, box.right + gap : box.right + gap + side] = 1
    draft.write(stops, chance.between(0.2, 0.5), 0)


def _rules(draft: Draft) -> None:
    """Plain or broken, between the lines. Unlike an edge, they end short of the image."""
    chance, (high, wide), rules = draft.chance, draft.truth.shape, np.zeros_like(draft.x)
    left, right = (round(draft.height * chance.scale(0.8, 5)) for _ in range(2))
    free = np.flatnonzero(cv2.blur(draft.shown.mean(axis=1)[:, None], (1, 7))[:, 0] < 0.02)
    free = free[(free > draft.height) & (free < high - draft.height)].tolist()
    thickness = 1 + chance.below(3)
    for y in (chance.pick(free) for _ in range(1 + chance.below(6) if free else 0)):
        rules[y : y + thickness, left : wide - right] = 1
    if chance.happens(0.5):
        rules *= draft.x % round(draft.height * chance.between(0.4, 0.9)) < draft.height * chance.between(
            0.12, 0.3
        )
    draft.write(rules, chance.scale(0.13, 0.5), 0.1)


def _bold_stamp(draft: Draft) -> None:
    """Large letters or a ring, pressed lightly and unevenly."""
    chance = draft.chance
    size = min(75, draft.height * chance.scale(1.2, 3.2))
    layer = shapes.text(chance, "sans", size).shape[: round(3.2 * size), -round(5 * size) :]
    layer = cv2.dilate(layer, square(size * chance.between(0, 0.1)))
    if chance.happens(0.4):
        layer = np.zeros((round(5 * size),) * 2, np.float32)
        cv2.circle(
            layer, (len(layer) // 2,) * 2, round(2.2 * size), 1, round(chance.between(0.05, 0.15) * size + 1)
        )
    shape = blurred(draft.placed(layer), draft.softness * chance.scale(1, 1.8))
    pressed = np.clip(0.75 + 0.2 * draft.clouds(0.12) + 0.2 * draft.clouds(2), 0.15, 1)
    draft.tint(shape * pressed, chance.scale(0.14, 0.45), 0.6)
    draft.truth[shape > 0.25] = INK
    draft.shown |= shape * pressed > chance.between(0.8, 1.3)


def _every_line_highlighted(draft: Draft) -> None:
    chance = draft.chance
    rows = cv2.blur(draft.shown.astype(np.float32), (round(5 * draft.height), round(0.4 * draft.height)))
    bands = rows > 0.5 * cv2.dilate(rows, np.ones((round(draft.height), 1), np.uint8)) + 0.02
    bands = cv2.dilate(bands.astype(np.float32), square(draft.height * chance.between(0.05, 0.5)))
    for side in (-1, 1):
        draft.tint(blurred(bands * (side * draft.clouds(6) > 0), 0.8), chance.between(0.25, 0.6), 1)


def _speckle(draft: Draft) -> None:
    """The grain of a dim ground, which a keen threshold takes for ink."""
    chance = draft.chance
    dim = 0.5 + 0.5 * np.tanh(draft.across() / chance.scale(1, 4))
    grain = draft.clouds(chance.scale(0.04, 0.15))
    draft.tint(dim, chance.between(0.5, 0.8))
    draft.light -= (chance.scale(0.003, 0.015) * grain)[..., None]
    draft.shown |= grain + 4 * (dim - 1) > chance.between(-0.5, 1.3)


def _glare(draft: Draft) -> None:
    chance = draft.chance
    glare = np.clip(draft.clouds(chance.scale(3, 8)) - chance.between(0, 0.6), 0, 0.5) * 2
    white = np.percentile(draft.light[::9, ::9], 65, axis=(0, 1)).astype(np.float32)
    draft.light += chance.between(0.75, 0.89) * glare[..., None] * (white - draft.light)
    draft.shown &= glare < chance.between(0.3, 0.8)


def _dense_hatching(draft: Draft) -> None:
    """An engraving whose shadows close up, and which a flattening threshold hollows out."""
    chance = draft.chance
    within = (
        draft.placed(np.ones([round(draft.height * chance.scale(9, 20)) for _ in range(2)], np.float32)) > 0
    )
    tones = np.clip(0.55 + 0.3 * blurred(draft.clouds(chance.scale(2, 4)), 4), 0.15, 0.97)
    lines = ((draft.across() * chance.scale(2.5, 4.5)) % 1 < tones) & within
    _cleared(draft, within)
    draft.tint(blurred(lines.astype(np.float32), chance.between(0.7, 1.3)), chance.between(0.7, 0.9))
    draft.truth[within] = INK
    draft.shown |= lines & (tones < chance.between(0.6, 0.85))


def _other_side(draft: Draft) -> None:
    """Blotchy show-through, which the bitmap keeps in part; often on a leaf with nothing else."""
    chance = draft.chance
    text = shapes.text(
        chance, chance.pick(("roman", "black letter", "sans")), draft.height * chance.scale(0.5, 1.2)
    )
    back = blurred(
        draft.placed(text.shape[:, ::-1].copy()), draft.softness + draft.height * chance.scale(0.03, 0.12)
    )
    back *= np.clip(1 + chance.pick((0, 0.2, 0.4)) * draft.clouds(chance.scale(0.05, 0.3)), 0.1, 2)
    back = np.minimum(back / max(0.1, np.percentile(back[::3, ::3], 99.5)), 1.2)
    if is_blank := chance.happens(0.65):
        _cleared(draft, cv2.dilate((draft.truth != NOISE).view(np.uint8), square(0.2 * draft.height)) > 0)
        flecks(draft)
    browned = np.array([1, 1, 1] if chance.happens(0.5) else [0.75, 1.05, 1.4], np.float32)
    draft.light *= 1 - chance.scale(0.07, 0.22 if is_blank else 0.3) * back[..., None] * browned
    draft.shown |= (back > 0.5) & (draft.across() > chance.pick((0, 99, 99)))
    if is_blank and chance.happens(0.5):
        _lone_sign(draft)


_LESSONS: dict[Callable[[Draft], None], float] = {
    _lone_sign: 14, _faded_stops: 9, _rules: 10, _bold_stamp: 13, _every_line_highlighted: 6, _speckle: 5,
    _glare: 6, _dense_hatching: 6, _other_side: 18, ground: 7, pattern: 6,
}  # fmt: skip
