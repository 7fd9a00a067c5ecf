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
    """Parts of others are pasted in, to make many scenes of few photographs."""
    tries = (cut_from(chance, chance.pick(sources.photographs), size, 0.6) for _ in range(2))
    image = max(tries, key=lambda one: float(one[::4, ::4, 1].std())).copy()
    if chance.happens(0.35):  # as if from far away: most sources are too small to have fine detail
        tiles = chance.pick(((1, 3), (2, 2), (2, 4), (3, 3)))
        part = resized(image, (size[0] // tiles[0] + 1, size[1] // tiles[1] + 1))
        far = cv2.copyMakeBorder(part, 0, size[1], 0, size[0], cv2.BORDER_REFLECT)[: size[1], : size[0]]
        near = cv2.blur(image, (max(1, max(size) // 12),) * 2)
        image = cv2.addWeighted(far, 0.7, near, 0.6, -35)
    if chance.happens(0.25):
        shape = field(chance, size, max(size) / chance.between(2, 6)) > chance.between(0.2, 1)
        other = cut_from(chance, chance.pick(sources.photographs + sources.textures), size, 0.6)
        lay(image, cv2.blur(shape.view(np.uint8) * np.uint8(255), (2, 2)), other)
    for _ in range(chance.pick((0, 0, 0, 4, 14))):  # as full of detail as a crowd or a street
        width, height = (max(2, int(side * chance.scale(0.12, 0.45))) for side in size)
        x, y = chance.below(size[0] - width + 1), chance.below(size[1] - height + 1)
        part = cut_from(chance, chance.pick(sources.photographs), (width, height), 0.7)
        lay(image[y : y + height, x : x + width], oval(chance, (width, height)), part)
    return image


def oval(chance: Chance, size: Size) -> Grey:
    """A mask with a smooth or a ragged edge."""
    y, x = np.ogrid[-1 : 1 : size[1] * 1j, -1 : 1 : size[0] * 1j]
    edge = 1.1 - np.hypot(x, y) + chance.pick((0, 0.15)) * field(chance, size, max(size) / 6)
    mask: Grey = (edge * chance.scale(1500, 9000)).clip(0, 255).astype(np.uint8)
    return mask


def picture(chance: Chance, sources: Sources, size: Size) -> Array:
    """As it is printed on white paper."""
    kind = chance.weighted({"colour": 30, "grey": 30, "landscape": 24, "drawing": 8, "map": 8})
    if kind == "map":
        return _map(chance, sources, size)
    image = _landscape(chance, sources, size) if kind == "landscape" else photograph(chance, sources, size)
    if chance.happens(0.04):  # out of focus
        image = cv2.GaussianBlur(image, (0, 0), min(size) / 30 + 0.5)
    elif chance.happens(0.6):
        gain = chance.scale(0.5, 3)
        image = cv2.addWeighted(image, 1 + gain, cv2.blur(image, (chance.pick((3, 5)),) * 2), -gain, 0)
    if chance.happens(0.25):
        image = np.ascontiguousarray(image[..., chance.generator.permutation(3)])
    if kind == "drawing":
        return _watercolour(chance, image)
    if kind == "grey" or (kind == "landscape" and chance.happens(0.8)):
        image = cv2.cvtColor(image[..., chance.below(3)], cv2.COLOR_GRAY2RGB)
    low, high = np.percentile(image[::3, ::3], (2, 98))
    tones = ((np.arange(256) - low) / max(40, high - low)).clip(0, 1) ** chance.scale(0.4, 1.4)
    black, white = chance.pick((0, 20, 40, 70, 90, 115)), chance.pick((205, 225, 235, 243, 249))
    image = cv2.LUT(image, (black + tones * (white - black)).astype(np.uint8))
    if chance.happens(0.2):  # sepia or duotone
        image = cv2.multiply(image, filled(size, colour(chance, 215, 250, 1)), scale=1 / 255)
    return screened(chance, image) if chance.happens(0.55) else image


def screened(chance: Chance, image: Array) -> Array:
    """With what a reduction leaves of a halftone screen: grain, or a moiré."""
    size = image.shape[1], image.shape[0]
    grain = field(chance, size, chance.pick((1, 1, 1.5, 2)))
    if chance.happens(0.3):
        pace = chance.between(1.2, 3)
        grain = 2 * np.outer(*(np.sin(pace * np.arange(side, dtype=np.float32)) for side in size[::-1]))
    ink = 1 - image[..., 1] / np.float32(255)
    grain *= 2 * np.sqrt(ink * (1 - ink)) * chance.scale(3, 36)  # strongest in the middle tones
    return cv2.add(image, cv2.merge([grain] * 3), dtype=cv2.CV_8U)


def _landscape(chance: Chance, sources: Sources, size: Size) -> Array:
    """Under a sky that is nearly bare paper, and with hills that fade into it."""
    image = photograph(chance, sources, size)
    if chance.happens(0.5):  # fields and trees
        ground = resized(chance.pick(sources.textures), size)
        image = cv2.addWeighted(image, 0.9, ground, 0.7, -75)
    rows = np.linspace(0, 1, size[1], dtype=np.float32)[:, None]
    horizon, light = chance.between(0.2, 0.7), chance.between(150, 225)
    for shade in (light, (light + 255) / 2, 255)[chance.below(3) :]:
        skyline = horizon + chance.scale(0.01, 0.08) * field(chance, (size[0], 1), size[0] / 7, 1)
        above = ((skyline - rows) * chance.scale(8, 120)).clip(0, 1)
        lay(image, (255 * above).astype(np.uint8), (shade,) * 3)
        horizon *= chance.between(0.7, 0.95)
    return image


def _watercolour(chance: Chance, image: Array) -> Array:
    """Washes of colour within pen lines, with bare paper between them."""
    lines = cv2.Canny(cv2.blur(image, (3, 3)), 60, 150)
    vivid = chance.between(1.3, 2.5)
    grey = cv2.cvtColor(cv2.cvtColor(image, cv2.COLOR_RGB2GRAY), cv2.COLOR_GRAY2RGB)
    washes = cv2.addWeighted(cv2.medianBlur(image, 3), vivid, grey, 1 - vivid, chance.between(20, 80))
    lay(washes, cv2.convertScaleAbs(lines, alpha=chance.between(0.2, 0.8)), colour(chance, 10, 90))
    return washes


def _map(chance: Chance, sources: Sources, size: Size) -> Array:
    grain, count = max(size) / chance.scale(2, 12), 3 + chance.below(4)
    land = field(chance, size, grain) + chance.between(0, 0.3) * field(chance, size, grain / 5)
    countries = ((land + 2) * count / 4).clip(0, count - 1).astype(np.uint8)
    image: Array = np.array([colour(chance, 150, 240, 1) for _ in range(count)], np.uint8)[countries]
    if chance.happens(0.6):
        lay(image, cv2.Canny(countries, 1, 1) // 2, colour(chance, 0, 120))
    _label(chance, sources, image)
    return image


def _label(chance: Chance, sources: Sources, image: Array) -> None:
    """Scatters short words over it."""
    for _ in range(chance.pick((0, 4, 10))):
        x, y, line = chance.below(image.shape[1]), chance.below(image.shape[0]), int(chance.scale(5, 12))
        place = image[y : y + line, x : x + 5 * line]
        if min(place.shape[:2]) >= 4:
            lay(place, text(chance, sources, (place.shape[1], len(place)), line), (20, 20, 20))


def engraving(chance: Chance, sources: Sources, size: Size) -> Grey:
    """The ink of a woodcut: outlines, with hatching in the shadows and bare paper elsewhere."""
    dark = 1 - cv2.blur(photograph(chance, sources, size)[..., 1], (3, 3)) / np.float32(255)
    y, x = np.indices(size[::-1], np.float32)
    angle = chance.pick((0, math.pi / 2, chance.between(0, 3)))
    along = x * math.sin(angle) + y * math.cos(angle) + chance.between(0, 4) * field(chance, size, 25)
    wave = abs(along / chance.between(4.5, 9) % 1 - 0.5) * 2
    ink = ((0.6 * dark - wave) * 3 + 0.4).clip(0, 1) * (
        dark > np.quantile(dark[::4, ::4], chance.between(0.4, 1))
    )
    outlines = cv2.Canny((255 * dark).astype(np.uint8), 60, 140)
    both: Grey = np.maximum((255 * ink).astype(np.uint8), outlines)
    return cv2.GaussianBlur(both, (3, 3), 0.5)


def barcode(chance: Chance, size: Size) -> Grey:
    module = chance.scale(1, 6)
    rows = 1 if chance.happens(0.5) else max(1, int(size[1] / module))
    bits: Grey = chance.generator.integers(0, 2, (rows, max(1, int(size[0] / module))), np.uint8) * np.uint8(
        255
    )
    return cv2.blur(cv2.resize(bits, size, interpolation=cv2.INTER_NEAREST), (2, 2))


def chart(chance: Chance, sources: Sources, size: Size) -> Array:
    """Bars, a pie, curves, or boxes and arrows, in flat colours."""
    width, height = size
    image = filled(size, colour(chance, 160, 245) if chance.happens(0.5) else (255, 255, 255))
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
            if len(paints) % 2:
                cv2.ellipse(image, middle, radius, 0, start, end, (50, 50, 50), 1, cv2.LINE_AA)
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
    _label(chance, sources, image)
    return screened(chance, image) if chance.happens(0.3) else image
