"""What a page may hold: type, pictures, and the figures that look like pictures and are none."""

import math
from itertools import pairwise

import cv2
import numpy as np

from inkwise.model.pixels import Array, Grey
from training.chance import Chance
from training.regions.sources import BOLD_FONTS, LINE, Sources

Size = tuple[int, int]  # width and height
Colour = tuple[float, ...]


def resized(image: Array, size: Size) -> Array:
    shrinks = image.shape[1] > 1.5 * size[0] and image.shape[0] > size[1]
    return cv2.resize(image, size, interpolation=cv2.INTER_AREA if shrinks else cv2.INTER_LINEAR)


def field(chance: Chance, size: Size, across: float, down: float | None = None) -> Array:
    """Smooth noise of deviation about 1, with a grain of so many pixels."""
    shape = 2 + int(size[1] / (down or across)), 2 + int(size[0] / across)
    return cv2.resize(
        chance.generator.standard_normal(shape, np.float32), size, interpolation=cv2.INTER_CUBIC
    )


def colour(chance: Chance, low: float, high: float, vivid: float = 0.7) -> Colour:
    """Of a lightness between those, and with that chance not a grey."""
    light, hue = chance.between(low, high), chance.generator.normal(0, chance.between(10, 75), 3)
    hue = (hue - hue @ (0.3, 0.59, 0.11)) * chance.happens(vivid)
    return tuple((light + hue).clip(0, 255).tolist())


def filled(size: Size, paint: Colour) -> Array:
    return cv2.rectangle(np.empty((size[1], size[0], 3), np.uint8), (0, 0), size, paint, cv2.FILLED)


def lay(image: Array, cover: Grey, paint: Colour | Array) -> None:
    """Paints `image` in place, as thickly as `cover` says."""
    above = filled((image.shape[1], image.shape[0]), paint) if isinstance(paint, tuple) else paint
    share = cv2.cvtColor(cover, cv2.COLOR_GRAY2RGB)
    image[:] = cv2.add(
        cv2.multiply(image, cv2.bitwise_not(share), scale=1 / 255), cv2.multiply(above, share, scale=1 / 255)
    )


def cut_from(chance: Chance, image: Array, size: Size, least: float) -> Array:
    """A part of it with that shape, and at least that share of the largest such part's side."""
    zoom = min(image.shape[1] / size[0], image.shape[0] / size[1]) * chance.scale(least, 1)
    width, height = (max(1, int(zoom * length)) for length in size)
    x, y = chance.below(image.shape[1] - width + 1), chance.below(image.shape[0] - height + 1)
    return resized(image[y : y + height, x : x + width], size)


def text(chance: Chance, sources: Sources, size: Size, line: float) -> Grey:
    """The ink of whole lines of type, each `line` pixels high."""
    line = max(3, min(round(line), size[1]))
    is_display = line > 24 and chance.happens(0.6)
    column = chance.pick(sources.columns[: 2 * BOLD_FONTS] if is_display else sources.columns)[
        min(3, max(0, int(math.log2(LINE / line))))
    ]
    pitch, width = len(column) // 16, column.shape[1]
    wide = min(width, math.ceil(size[0] * pitch / line))
    x, ink = chance.below(width - wide + 1), np.zeros(size[::-1], np.uint8)
    rows = cv2.resize(column[:, x : x + wide], (math.ceil(wide * line / pitch), 16 * line))
    rows = np.tile(rows, (1, size[0] // rows.shape[1] + 1))
    step, ragged = round(line * chance.pick((1, 1, 1, 1.2, 1.5, 2.2))), chance.pick((0.1, 0.2, 1))
    for y in range((size[1] - line) % step // 2, size[1] - line + 1, step):
        row, end = (
            chance.below(16) * line,
            size[0] * (chance.between(0.5, 1) if chance.happens(ragged) else 1),
        )
        ink[y : y + line, : int(end)] = rows[row : row + line, : int(end)]
    return ink


def photograph(chance: Chance, sources: Sources, size: Size) -> Array:
    """With some detail in it. Parts of others are pasted in, to make many scenes of few photographs."""
    tries = (cut_from(chance, chance.pick(sources.photographs), size, 0.45) for _ in range(2))
    image = max(tries, key=lambda one: float(one[::4, ::4, 1].std())).copy()
    for _ in range(chance.pick((0, 0, 1, 2, 3))):
        shape = field(chance, size, max(size) / chance.between(2, 9)) > chance.between(0.2, 1)
        other = cut_from(chance, chance.pick(sources.photographs + sources.textures), size, 0.6)
        lay(image, cv2.blur(shape.view(np.uint8) * np.uint8(255), (2, 2)), other)
    return image


def picture(chance: Chance, sources: Sources, size: Size) -> Array:
    """As it is printed on white paper."""
    if chance.happens(0.08):
        return _map(chance, size)
    image = photograph(chance, sources, size)
    if chance.happens(0.04):  # out of focus
        image = cv2.GaussianBlur(image, (0, 0), min(size) / 30 + 0.5)
    if chance.happens(0.25):
        image = np.ascontiguousarray(image[..., chance.generator.permutation(3)])
    if chance.happens(0.55):
        image = cv2.cvtColor(image[..., chance.below(3)], cv2.COLOR_GRAY2RGB)
    low, high = np.percentile(image[::3, ::3], (2, 98))
    tones = ((np.arange(256) - low) / max(40, high - low)).clip(0, 1) ** chance.scale(0.5, 1.7)
    black, white = chance.pick((0, 20, 40, 70, 100, 125)), chance.pick((195, 220, 235, 250, 255))
    image = cv2.LUT(image, (black + tones * (white - black)).astype(np.uint8))
    if chance.happens(0.3):  # a sky that is nearly bare paper
        rows = np.linspace(0, 1, size[1], dtype=np.float32)[:, None] + 0.07 * field(chance, size, size[0] / 8)
        sky = ((chance.between(0.15, 0.6) - rows) * chance.scale(4, 60)).clip(0, 1)
        lay(image, (255 * sky).astype(np.uint8), (chance.between(205, 249),) * 3)
    if chance.happens(0.15):  # fading into haze
        haze = np.linspace(chance.between(120, 230), 0, size[1]).astype(np.uint8)
        lay(image, np.tile(haze[:, None], (1, size[0])), (chance.between(190, 240),) * 3)
    if chance.happens(0.2):  # sepia or duotone
        image = cv2.multiply(image, filled(size, colour(chance, 205, 245, 1)), scale=1 / 255)
    if chance.happens(0.35):  # what is left of its screen
        grain = field(chance, size, chance.between(1, 2))[..., None] * chance.scale(2, 14)
        image = (image + grain).clip(0, 255).astype(np.uint8)
    return image


def _map(chance: Chance, size: Size) -> Array:
    grain, count = max(size) / chance.between(3, 12), 3 + chance.below(4)
    land = field(chance, size, grain) + chance.between(0, 0.3) * field(chance, size, grain / 5)
    countries = ((land + 2) * count / 4).clip(0, count - 1).astype(np.uint8)
    image: Array = np.array([colour(chance, 150, 240, 1) for _ in range(count)], np.uint8)[countries]
    if chance.happens(0.6):
        lay(image, cv2.Canny(countries, 1, 1) // 2, colour(chance, 0, 120))
    return image


def engraving(chance: Chance, sources: Sources, size: Size) -> Grey:
    """The ink of a woodcut or an engraving: its tones are lines."""
    dark = 1 - cv2.blur(photograph(chance, sources, size)[..., 1], (3, 3)) / np.float32(255)
    y, x = np.indices(size[::-1], np.float32)
    angle = chance.pick((0, math.pi / 2, chance.between(0, 3)))
    along = x * math.sin(angle) + y * math.cos(angle) + chance.between(0, 4) * field(chance, size, 25)
    wave = abs(along / chance.between(2.6, 6) % 1 - 0.5) * 2
    ink = ((dark * chance.between(0.6, 1.1) - wave) * 3 + 0.4).clip(0, 1)
    outlines = cv2.Canny((255 * dark).astype(np.uint8), 40, 90) * np.uint8(chance.happens(0.6))
    both: Grey = np.maximum((255 * ink).astype(np.uint8), outlines)
    return cv2.GaussianBlur(both, (3, 3), 0.6)


def barcode(chance: Chance, size: Size) -> Grey:
    module = chance.scale(1, 6)
    rows = 1 if chance.happens(0.5) else max(1, int(size[1] / module))
    bits: Grey = chance.generator.integers(0, 2, (rows, max(1, int(size[0] / module))), np.uint8) * np.uint8(
        255
    )
    return cv2.blur(cv2.resize(bits, size, interpolation=cv2.INTER_NEAREST), (2, 2))


def chart(chance: Chance, size: Size) -> Array:
    """Bars, a pie, curves, or boxes and arrows, in flat colours."""
    width, height = size
    image = filled(size, colour(chance, 160, 245) if chance.happens(0.4) else (255, 255, 255))
    paints, kind = [colour(chance, 50, 215, 0.9) for _ in range(1 + chance.below(5))], chance.below(6) % 4
    if kind == 0:
        count, share = 2 + chance.below(12), chance.between(0.5, 0.95)
        for bar in range(count):
            top = int(bar * width / count) + 3, int(height * chance.between(0.05, 0.85))
            bottom = int((bar + share) * width / count), height - 4
            cv2.rectangle(image, top, bottom, paints[bar % len(paints)], cv2.FILLED)
            if count % 2:
                cv2.rectangle(image, top, bottom, (50, 50, 50), 1)
    elif kind == 1:
        ends = [0, *sorted(chance.between(0, 360) for _ in range(2 + chance.below(7))), 360]
        for start, end in pairwise(ends):
            middle, radius = (width // 2, height // 2), (min(size) // 2,) * 2
            cv2.ellipse(image, middle, radius, 0, start, end, colour(chance, 90, 220, 1), -1, cv2.LINE_AA)
    for paint in paints if kind == 2 else ():
        ys = height * (0.5 + 0.07 * chance.generator.normal(0, 1, 30).cumsum())
        curve = np.column_stack((np.linspace(0, width, 30), ys)).astype(np.int32)
        cv2.polylines(image, [curve], False, paint, 1 + chance.below(2), cv2.LINE_AA)
    for _ in range(3 + chance.below(8)) if kind == 3 else ():
        x, y, paint = chance.below(width), chance.below(height), chance.pick(paints)
        cv2.line(image, (x, y), (chance.below(width), chance.below(height)), (40, 40, 40), 1, cv2.LINE_AA)
        cv2.rectangle(image, (x, y), (x + width // 5, y + height // 8), paint, chance.pick((1, -1)))
    if chance.happens(0.6):
        image[:: max(4, height // (2 + chance.below(8)))] = image[:, 1] = image[-2] = chance.below(180)
    return image
