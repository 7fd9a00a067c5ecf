"""What is put on a sheet, before any damage: type, handwriting, rules, drawings and solid shapes.

Each is a layer of FINE by FINE pixels. Lengths are in those pixels.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey
from training.chance import FINE, Chance, blurred
from training.fonts import FONTS, LINES_PER_FONT, SIGNS, TYPE_HEIGHT, set_line, set_sign

_COLUMNS, _ROWS = np.meshgrid(*[np.arange(FINE, dtype=np.float32)] * 2)
_SUBPIXELS = 4  # bits
# What each loop of handwriting picks from, in type heights.
_LOOP_HEIGHTS = 0.5, 0.55, 0.6, 0.7, 0.5, 1.5
_LOOP_WIDTHS = 0.03, 0.1, 0.25, -0.2
_LOOP_DESCENTS = 0, 0, 0, 0, 0, 0, 0.8


@dataclass(frozen=True)
class Layer:
    shape: Array  # how much of each pixel the ink covers, from 0 to 1
    strike: Array  # how lightly the pixel's glyph or stroke was made, from 0 to 1
    lines: tuple[Box, ...] = ()  # of type, if they lie level


def text(chance: Chance, kind: str, height: float, fill: float = 1) -> Layer:
    """Set lines of made-up words. `fill` is the share of the lines that are set."""
    ink, strike = np.zeros((2, FINE, FINE), np.uint8)
    name, stretch = chance.pick(FONTS[kind].split()), chance.scale(0.8, 1.15)
    pitch = chance.scale(1.3, 2.6)
    left = round(chance.between(0, 0.6 * FINE)) if chance.happens(0.25) else 0
    y, lines = chance.between(-2, 0) * height, []
    while y < FINE - height:
        size = height * (chance.scale(0.55, 2.2) if chance.happens(0.08) else 1)
        if chance.happens(fill):
            line = set_line(kind, name, chance.below(LINES_PER_FONT))
            zoom = size / TYPE_HEIGHT
            width = (FINE - left) * (chance.between(0.15, 1) if chance.happens(0.25) else 1)
            length = min(line.ink.shape[1], round(width / zoom / stretch) + 2)
            start = chance.below(line.ink.shape[1] - length + 1)
            box = max(1, round(length * zoom * stretch)), round(3 * size)
            piece = line.ink[:, start : start + length]
            piece = cv2.resize(piece, box, interpolation=cv2.INTER_AREA if zoom < 0.6 else cv2.INTER_LINEAR)
            glyphs = line.glyphs[np.linspace(start, start + length - 1, box[0]).astype(int)]
            top = round(y)
            piece = piece[max(0, -top) : FINE - top, : FINE - left]
            place = np.s_[max(0, top) : max(0, top) + piece.shape[0], left : left + piece.shape[1]]
            ink[place] = np.maximum(ink[place], piece)
            strikes = chance.generator.integers(0, 256, 256, np.uint8)[glyphs[: piece.shape[1]]]
            strike[max(0, round(y + 0.85 * size)) :, place[1]] = strikes
            lines.append(Box.between(left, y + 0.95 * size, left + piece.shape[1], y + 2.3 * size))
        y += pitch * max(size, height)
    if kind == "hand":
        return _placed(chance, ink, strike, wobble=0.035 * height, slants=True)
    return _placed(chance, ink, strike, lines=lines)


def title(chance: Chance, kind: str) -> Layer:
    """Large, bold type with sharp edges."""
    height = chance.scale(70, 320)
    layer = text(chance, kind, height)
    edge = chance.between(0.1, 0.45)
    steepness = max(height / 20, 0.5 / edge)
    return Layer(np.clip((blurred(layer.shape, height / 60) - edge) * steepness + 0.5, 0, 1), layer.strike)


def signs(chance: Chance, height: float) -> Layer:
    """Stops, stars and figures that stand alone, as in a table or a margin."""
    ink, strike = np.zeros((2, FINE, FINE), np.uint8)
    kind = chance.pick(("roman", "sans", "typewriter"))
    name, zoom = chance.pick(FONTS[kind].split()), height / TYPE_HEIGHT
    for _ in range(4 + chance.below(14)):
        sign = set_sign(name, chance.pick(SIGNS))
        sign = cv2.resize(sign, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
        y, x = (chance.below(FINE - side) for side in sign.shape)
        place = np.s_[y : y + sign.shape[0], x : x + sign.shape[1]]
        ink[place], strike[place] = np.maximum(ink[place], sign), chance.below(256)
    return _placed(chance, ink, strike)


def pen(chance: Chance, height: float, fill: float = 1) -> Layer:
    """Joined loops from a nib, whose downstrokes are wide and dark and whose upstrokes are hairlines."""
    ink = np.zeros((FINE, FINE), np.uint8)
    slant, hair = chance.between(0, 1.1), chance.scale(1.3, 5)
    nib = chance.between(0, 0.14) * min(height, 45)
    first, pitch = chance.between(0, 2) * height, chance.between(1.7, 3.2) * height
    for baseline in np.arange(first, FINE + height, pitch):
        x = chance.between(-2, 1) * height if chance.happens(fill) else FINE
        while x < FINE:
            loops = 2 + chance.below(9)
            turn = np.arange(12 * loops) * np.pi / 6
            middles = np.arange(loops) * 2 * np.pi + np.pi
            tall, round_, fall = (
                np.interp(turn, middles, [chance.pick(sizes) for _ in range(loops)])
                for sizes in (_LOOP_HEIGHTS, _LOOP_WIDTHS, _LOOP_DESCENTS)
            )
            rise = height * ((tall + fall) * (1 - np.cos(turn)) / 2 - fall)
            run = height * (0.08 * turn + round_ * np.sin(turn)) + slant * rise
            points = np.column_stack([x + run, baseline - rise])
            _line(ink, points, hair)
            for down in points.reshape(-1, 6, 2)[1::2]:
                _line(ink, down[1:], hair + 0.5 * nib)
                _line(ink, down[2:5], hair + nib)
            if chance.happens(0.5):
                dot = points[chance.below(len(points)), 0], baseline - chance.pick((0, 1.1)) * height
                _line(ink, np.array([dot, np.add(dot, (chance.scale(1, 12), -1))]), hair + 0.6 * nib + 1)
            x += run[-1] + chance.between(0.4, 1.2) * height
    lightness = np.clip(1.6 - 2 * blurred(ink, 2.5).astype(np.float32) / 255, 0, 1)
    strike = cv2.convertScaleAbs(lightness, alpha=255)
    return _placed(chance, ink, strike, wobble=0.045 * height)


def rules(chance: Chance) -> Layer:
    ink = np.zeros((FINE, FINE), np.uint8)
    width, dash = chance.scale(1, 6), round(chance.scale(2, 16))
    for axis in range(1 + chance.below(2)):
        for at in np.arange(chance.between(0, 200), FINE, chance.scale(45, 500)):
            ends = np.array([[chance.between(-300, 200), at], [chance.between(300, 900), at]])
            _line(ink, ends[:, ::-1] if axis else ends, width)
    if chance.happens(0.35):
        ink[(_COLUMNS + _ROWS) // dash % chance.pick((2, 2, 3)) != 0] = 0
    return _placed(chance, ink, np.zeros_like(ink))


def drawing(chance: Chance) -> Layer:
    """A ring as of a stamp, flourishes, or an engraving's hatching."""
    ink = np.zeros((FINE, FINE), np.uint8)
    turn, centre = np.linspace(0, 2 * np.pi, 90), chance.generator.uniform(0, FINE, 2)
    if chance.happens(0.35):
        pitch, angle = chance.scale(6, 16), chance.between(0, np.pi)
        across = _COLUMNS * np.cos(angle) + _ROWS * np.sin(angle) + 8 * chance.field(32, FINE)
        lines = np.sin(across * (2 * np.pi / pitch)) + 0.5 * chance.field(16, FINE) > 0.3
        ink[lines & (chance.clouds(45, FINE) > 0.4)] = 255
    for _ in range(1 + chance.below(3)):
        ring = chance.scale(40, 220) * np.exp(1j * turn)
        if chance.happens(0.5):
            ring += chance.scale(20, 90) * np.exp(1j * chance.between(-4, 4) * turn) + 30 * turn
        _line(ink, centre + np.column_stack([ring.real, ring.imag]), chance.scale(1, 9))
    return _placed(chance, ink, np.zeros_like(ink))


def stamp(chance: Chance, height: float) -> Layer:
    """A few lines in a ring or a frame, at any slant."""
    size = max(22, height * chance.scale(0.8, 1.5))
    letters = text(chance, chance.pick(("sans", "sans", "roman")), size).shape
    half = round(chance.between(110, 230)), round(chance.between(70, 180))
    frame, inside = np.zeros((2, FINE, FINE), np.uint8)
    corners = 4 if chance.happens(0.5) else 60
    turn = np.pi / 4 + np.linspace(0, 2 * np.pi, corners + 1)
    outline = np.column_stack([np.cos(turn), np.sin(turn)]) * half
    for share in (1, 1.08)[: 1 + chance.below(2)]:
        _line(frame, FINE / 2 + share * outline, chance.scale(2.5, 8))
    cv2.fillPoly(inside, [np.round(FINE / 2 + 0.88 * outline).astype(np.int32)], 1)
    placing = cv2.getRotationMatrix2D((FINE / 2, FINE / 2), chance.between(-30, 30), 1)
    placing[:, 2] = placing[:, 2] + chance.generator.uniform(-120, 120, 2)
    shape = cv2.warpAffine(np.maximum(letters * inside, frame * np.float32(1 / 255)), placing, (FINE, FINE))
    return Layer(shape, np.clip(0.3 + 0.35 * chance.clouds(45, FINE), 0, 1))


def solids(chance: Chance, height: float) -> Layer:
    """Bars, discs and panels, some with white letters in them."""
    ink = np.zeros((FINE, FINE), np.uint8)
    for _ in range(1 + chance.below(3)):
        x, y = chance.below(FINE), chance.below(FINE)
        w, h = round(chance.scale(8, 350)), round(chance.scale(8, 160))
        if chance.happens(0.3):
            cv2.ellipse(ink, (x, y), (h, round(h * chance.scale(0.5, 2))), 0, 0, 360, 255, -1, cv2.LINE_AA)
        else:
            cv2.rectangle(ink, (x - w, y - h), (x + w, y + h), 255, -1)
    layer = _placed(chance, ink, np.zeros_like(ink))
    if chance.happens(0.4):
        return Layer(layer.shape * (1 - text(chance, "sans", 1.2 * height).shape), layer.strike)
    return layer


def _line(ink: Grey, points: Array, width: float) -> None:
    corners = np.round(points * 2**_SUBPIXELS).astype(np.int32)
    # OpenCV's smooth lines come out about a pixel wider than asked.
    cv2.polylines(ink, [corners], False, 255, max(1, round(width - 0.7)), cv2.LINE_AA, _SUBPIXELS)


def _placed(
    chance: Chance,
    ink: Grey,
    strike: Grey,
    wobble: float = 0,
    slants: bool = False,
    lines: Sequence[Box] = (),
) -> Layer:
    angle = chance.between(-0.6, 0.6) if chance.happens(0.06) else chance.between(-0.02, 0.02)
    shear = angle + (chance.between(0, 0.7) if slants else 0)
    x, y = _COLUMNS + shear * (_ROWS - FINE / 2), _ROWS - angle * (_COLUMNS - FINE / 2)
    if wobble:
        x += wobble * chance.field(11, FINE)
        y += wobble * chance.field(16, FINE)
    shape = cv2.remap(ink, x, y, cv2.INTER_LINEAR)
    strike = cv2.remap(strike, x, y, cv2.INTER_NEAREST)
    level = (
        line.moved(0, round(angle * (line.x + line.right - FINE) / 2)).grown(0, abs(angle) * line.w / 4)
        for line in (lines if abs(angle) <= 0.02 else ())
    )
    return Layer(shape * np.float32(1 / 255), strike * np.float32(1 / 255), tuple(level))
