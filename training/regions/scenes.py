"""Sheets as a scanner or a camera sees them: filling the frame, on a bed, in a book, or on a desk."""

import math

import cv2
import numpy as np

from inkwise.analysis.region_map import CELLS, SIDE, planes
from inkwise.imaging.polygons import corners
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from training.chance import Chance
from training.regions import figures
from training.regions.faces import BED, Face, worn
from training.regions.figures import Size, colour, field, filled, lay
from training.regions.sources import Sources


def example(chance: Chance, sources: Sources) -> tuple[Array, Array]:
    """The network's planes, and its truth: the three classes, then where that of the bed is known."""
    image, truth = scene(chance, sources)
    return planes(image), cv2.resize(truth, (CELLS, CELLS), interpolation=cv2.INTER_AREA).transpose(2, 0, 1)


def scene(chance: Chance, sources: Sources) -> tuple[Array, Array]:
    stretch = math.sqrt(chance.scale(0.6, 1.6) if chance.happens(0.9) else chance.scale(0.25, 3))
    size = round(SIDE * stretch), round(SIDE / stretch)
    kind = chance.weighted({"real": 9, "full": 36, "scanned": 17, "bound": 14, "laid": 20, "slips": 4})
    if kind == "real":
        image, truth = _real_scan(chance, sources)
    else:
        image, truth = (
            _sheet(chance, sources, size) if kind == "full" else _on_a_bed(chance, sources, size, kind)
        )
        truth = cv2.cvtColor(truth, cv2.COLOR_RGB2RGBA)
    image, truth = (cv2.resize(one, (SIDE, SIDE)) for one in (image, truth))
    return _taken(chance, image), truth


def _real_scan(chance: Chance, sources: Sources) -> tuple[Array, Array]:
    """Between its dark bed and its face, nothing is known."""
    page = chance.pick(sources.pages)
    face = Face(chance, sources, Box.of(page.scan)[2:], "empty")
    face.image = page.scan.copy()
    face.paste(chance.pick((0, 1, 1, 2)), page.face)
    truth = np.dstack([face.truth, page.bed])
    truth[..., BED], truth[(*page.face.slices, 3)] = page.bed, 255
    return cv2.resize(face.image, (SIDE, SIDE), interpolation=cv2.INTER_AREA), truth


def _sheet(chance: Chance, sources: Sources, size: Size) -> tuple[Array, Array]:
    """One leaf, or two with the shade of a gutter between them."""
    is_spread = size[0] > 1.15 * size[1] and chance.happens(0.6)
    if not is_spread and chance.happens(0.9):
        face = Face(chance, sources, size)
        return worn(chance, face), face.truth
    gutter = size[0] // 2 if is_spread else max(16, int(size[0] * chance.between(0.04, 0.15)))
    face = Face(chance, sources, (size[0] - gutter, size[1]))
    facing = Face(chance, sources, face.frame[2:]) if chance.happens(0.5) else face
    if (facing.kind == "real") != (face.kind == "real"):
        facing = face
    face.image = np.hstack([facing.image[:, -gutter:], face.image])
    face.truth, face.frame = np.hstack([facing.truth[:, -gutter:], face.truth]), Box.of(face.image)
    shade = chance.between(30, 230) * np.exp(-abs(np.arange(size[0]) - gutter) / chance.scale(1, 20))
    image = worn(chance, face)
    lay(image, np.tile(shade.astype(np.uint8), (size[1], 1)), (20, 15, 10))
    return image, face.truth


def _on_a_bed(chance: Chance, sources: Sources, size: Size, kind: str) -> tuple[Array, Array]:
    image, is_pale = _bed(chance, sources, size, is_desk=kind in ("laid", "slips") and chance.happens(0.55))
    truth = filled(size, (255, 0, 0))
    if kind == "scanned":
        margins = [chance.scale(0.008, 0.1) if chance.happens(0.7) else -0.03 for _ in range(4)]
    elif kind == "bound":  # with its fore-edge on the right; training turns and mirrors it
        margins = [chance.pick((-0.02, -0.02, 0.03)), *(chance.scale(0.012, 0.08) for _ in range(3))]
        margins[2] = chance.scale(0.025, 0.2)
    else:
        margins = [chance.between(0.02, 0.22) if chance.happens(0.9) else -0.04 for _ in range(4)]
        margins[2] += chance.pick((0, 0, 0, 0.25))
    left, top, right, bottom = np.multiply(margins, size * 2)
    place = Box.between(left, top, size[0] - right, size[1] - bottom)
    for _ in range(chance.pick((0, 0, 1, 2))) if kind == "laid" else ():
        _furnish(chance, sources, image, place)
    if kind == "laid" and chance.happens(0.3):
        _clutter(chance, sources, image)
    places = [place]
    if kind == "slips":
        width, gap = int(place.w * chance.between(0.35, 0.65)), int(chance.scale(8, 60))
        other = Box.between(
            place.x + width + gap, place.y, max(place.right, place.x + width + gap + 40), place.bottom
        )
        places = [place._replace(w=width), other.grown(0, -chance.between(0, 0.35) * other.h)]
    is_flat = kind in ("scanned", "bound")
    for box in places:
        skew = chance.pick((0, 0.003, 0.008)) if is_flat else chance.pick((0, 0.005, 0.02, 0.06))
        quad = corners(box) + chance.generator.normal(0, skew, (4, 2)) * box[2:]
        if kind == "laid" and chance.happens(0.2):
            turn = cv2.getRotationMatrix2D(tuple(quad.mean(axis=0)), chance.between(-20, 20), 1)
            quad = cv2.transform(quad[None], turn)[0]
        sheet = _sheet(chance, sources, (max(40, box.w), max(40, box.h)))
        if kind == "bound" or chance.happens(0.25):
            depth = chance.between(0.45, 1.1) * (size[0] - box.right)
            _bind(chance, sources, image, quad, sheet[0], depth if kind == "bound" else chance.scale(4, 32))
        _put(chance, image, truth, quad, sheet, is_pale)
    if chance.happens(0.12):
        _write_beside(chance, sources, image, truth)
    if kind == "laid" and chance.happens(0.15):  # a finger
        at = place.x - chance.below(20), place.y + chance.below(place.h)
        shape = (
            at,
            (int(chance.between(25, 50)), int(chance.between(10, 20))),
            chance.between(-50, 50),
            0,
            360,
        )
        light = chance.between(90, 230)
        cv2.ellipse(image, *shape, (light, 0.7 * light, 0.58 * light), cv2.FILLED, cv2.LINE_AA)
        cv2.ellipse(truth, *shape, (255, 0, 0), cv2.FILLED)
    return image, truth


def _bed(chance: Chance, sources: Sources, size: Size, is_desk: bool) -> tuple[Array, bool]:
    """And whether it may be as light as paper."""
    if not is_desk:
        low, high = chance.weighted({(0, 30): 4, (30, 90): 3, (90, 190): 2.5, (200, 245): 1, (245, 260): 1})
        image = filled(size, colour(chance, low, high, 0.12))
        grain = field(chance, size, chance.scale(1.5, 150)) * chance.scale(0.5, 6)
        return cv2.add(image, cv2.merge([grain] * 3), dtype=cv2.CV_8U), high > 100
    kind, light = chance.weighted({"wood": 4, "cloth": 3, "rough": 1, "room": 1.5}), chance.between(50, 210)
    if kind == "room":
        room = cv2.blur(figures.photograph(chance, sources, size), (1 + chance.below(9),) * 2)
        return cv2.convertScaleAbs(room, alpha=chance.between(0.25, 0.8)), False
    if kind == "rough":
        grain = (
            figures.cut_from(chance, chance.pick(sources.textures), size, 0.4)[..., 0] - np.float32(120)
        ) / 40
    else:
        grain = field(chance, size, chance.scale(1, 6), chance.scale(30, 200) if kind == "wood" else None)
    paint = (light, light * chance.between(0.6, 0.85), light * chance.between(0.3, 0.6))
    paint_of = paint if kind == "wood" else colour(chance, 30, 180)
    grain = 1 + grain * chance.scale(0.02, 0.2)
    return cv2.merge([cv2.convertScaleAbs(grain, alpha=level) for level in paint_of]), True


def _clutter(chance: Chance, sources: Sources, image: Array) -> None:
    """The end of the desk, or things that lie on it, along one side of the frame."""
    height, width = image.shape[:2]
    reach = chance.scale(0.03, 0.2) + chance.scale(0.005, 0.06) * field(chance, (width, 1), width / 3, 1)
    beyond = (np.linspace(0, 1, height)[:: chance.pick((1, -1)), None] < reach).view(np.uint8) * np.uint8(255)
    things = figures.photograph(chance, sources, (width, height))
    lay(image, beyond, things if chance.happens(0.6) else colour(chance, 0, 130))


def _furnish(chance: Chance, sources: Sources, image: Array, place: Box) -> None:
    """A ruler or a colour target, above or below the sheet's place."""
    height, width = int(chance.between(10, 40)), int(image.shape[1] * chance.pick((0.3, 0.5, 0.7, 1)))
    y = chance.pick((place.y - height - chance.below(14) - 2, place.bottom + chance.below(14) + 2))
    box = Box(chance.below(image.shape[1] - width + 1), y, width, height).intersection(Box.of(image))
    if box.h < 8:
        return
    if chance.happens(0.5):
        patches = [[colour(chance, 0, 255) for _ in range(12)] for _ in range(1 + chance.below(2))]
        image[box.slices] = cv2.resize(np.array(patches, np.uint8), box[2:], interpolation=cv2.INTER_NEAREST)
        return
    ruler = filled(box[2:], colour(chance, 170, 255, 0.2))
    ruler[: box.h // 3, :: 2 + chance.below(4)] = 60
    figures_of = figures.text(chance, sources, (box.w, box.h - box.h // 3), 9)
    lay(
        ruler[box.h // 3 :], figures_of * (np.arange(box.w) % 30 < 10).astype(np.uint8), colour(chance, 0, 80)
    )
    image[box.slices] = ruler


def _put(
    chance: Chance, image: Array, truth: Array, quad: Array, leaf: tuple[Array, Array], is_pale: bool
) -> None:
    """Lays a sheet and its truth at those corners, with its shadow."""
    sheet, own = leaf
    size, (height, width) = Box.of(image)[2:], sheet.shape[:2]
    paper = np.percentile(sheet[::8, ::8], 70, axis=(0, 1))
    whole = np.full((height, width), 255, np.uint8)
    if chance.happens(0.12):  # arched, as the pages of an open book are
        arches = 1 + (width > height)
        sag = chance.scale(4, 25) * (1 - abs(np.sin(np.linspace(0, arches * math.pi, width))) ** 0.6)
        for edge in (whole, whole[::-1]):
            edge[:30][np.arange(30)[:, None] < sag] = 0
    elif chance.happens(0.2):  # ragged
        depth = chance.scale(0.7, 7)
        for edge in (whole, whole[::-1], whole.T, whole.T[::-1]):
            bites = depth * field(chance, (edge.shape[1], 1), chance.scale(6, 90), 1).clip(0) ** 1.5
            edge[:30][np.arange(30)[:, None] < bites] = 0
    matrix = cv2.getPerspectiveTransform(corners(Box.of(sheet)).astype("f4"), quad.astype("f4"))
    cover = cv2.warpPerspective(whole, matrix, size)
    is_alike = abs(np.median(image[::16, ::16], axis=(0, 1)) - paper).max() < 20
    if is_alike and not is_pale:  # a dark sheet on a dark bed would have no edge at all
        image[:] = cv2.add(image, (45, 45, 45, 0))
    if is_alike or chance.happens(0.4):
        shadow = cv2.blur(cover, (3 + 2 * chance.below(4),) * 2)
        shadow = np.roll(shadow, (chance.below(3) - 1, chance.below(3) - 1), (0, 1))
        lay(image, cv2.convertScaleAbs(shadow, alpha=chance.between(0.15, 0.6)), (0, 0, 0))
    for target, layer in ((image, sheet), (truth, own)):
        lay(target, cover, cv2.warpPerspective(layer, matrix, size, borderMode=cv2.BORDER_REPLICATE))


def _bind(chance: Chance, sources: Sources, image: Array, quad: Array, sheet: Array, depth: float) -> None:
    """Draws a book's board under the sheet, and the edges of its other leaves, `depth` pixels wide."""

    def fill(target: Array, outline: Array, paint: list[float]) -> None:
        cv2.fillConvexPoly(target, (16 * outline).astype(np.int32), paint, cv2.LINE_AA, 4)

    outward = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    reach = outward * (depth, chance.between(-0.15, 0.25) * depth)
    if chance.happens(0.7):  # on one side only
        reach[[0, 3]] = 0
    if chance.happens(0.7):
        size, board = Box.of(image)[2:], np.zeros(image.shape[:2], np.uint8)
        fill(board, quad + reach + outward * chance.scale(2, 16), [255])
        marbled = cv2.convertScaleAbs(figures.photograph(chance, sources, size), alpha=0.6)
        plain = colour(chance, 20, 150) if chance.happens(0.8) else colour(chance, 170, 240)
        lay(image, board, marbled if chance.happens(0.35) else plain)
    paper = np.percentile(sheet[::8, ::8], 70, axis=(0, 1))
    dye = chance.pick(((1, 1, 1), (1, 0.97, 0.88), (1, 0.97, 0.88), (1, 0.9, 0.75), (1, 0.65, 0.55)))
    tone = paper * chance.pick((1, 0.96, 0.9, 0.8, 0.65, 0.5)) * dye
    contrast, darkening = chance.scale(0.06, 0.3), chance.between(0, 0.3)
    for share in np.linspace(1, 0.02, max(4, int(depth / chance.scale(0.8, 3)))):
        shade = 1 - darkening * share - contrast * chance.between(0, 1) ** 2
        fill(image, quad + share * reach + chance.generator.normal(0, 0.5, (4, 2)), (tone * shade).tolist())


def _write_beside(chance: Chance, sources: Sources, image: Array, truth: Array) -> None:
    """A label, or a caption on the bed itself. Neither is bed."""
    width, height = int(chance.scale(50, 200)), int(chance.scale(14, 45))
    for _ in range(12):
        box = Box(chance.below(image.shape[1] - width), chance.below(image.shape[0] - height), width, height)
        if truth[(*box.slices, BED)].all():
            if chance.happens(0.6):
                image[box.slices] = colour(chance, 200, 255, 0.3)
            inside, is_dark = box.grown(-3, -2), image[box.slices].mean() < 110
            ink = figures.text(chance, sources, inside[2:], chance.scale(9, 20))
            lay(image[inside.slices], ink, (235, 235, 235) if is_dark else (20, 20, 20))
            truth[box.slices] = (0, 0, 255 * is_dark)
            return


def _taken(chance: Chance, image: Array) -> Array:
    """Under uneven light, by a camera with a cast, blur and noise."""
    small = (SIDE // 4,) * 2
    light = np.ones(small, np.float32)
    if chance.happens(0.45):
        light -= chance.scale(0.02, 0.16) * (1 + field(chance, small, chance.scale(50, 200)))
    if chance.happens(0.12):  # the shadow of a hand or a phone
        shade = field(chance, small, chance.scale(70, 200))
        if chance.happens(0.4):
            shade = np.full(small, -1, np.float32)
            shade[chance.below(100) * chance.below(2) :, 30 + chance.below(85) :] = 2
            shade = cv2.blur(shade, (1 + chance.below(12),) * 2)
        light *= 1 - chance.between(0.15, 0.55) * ((shade - 0.3) * chance.scale(1.5, 12)).clip(0, 1)
    cast = 1 + chance.generator.normal(0, chance.pick((0, 0.02, 0.06)), 3)
    exposure = chance.pick((1, 1, 1, 1, 1.15, 1.3, 0.85, 0.65))
    gain = cv2.merge([cv2.convertScaleAbs(light.clip(0.2), alpha=170 * exposure * part) for part in cast])
    image = cv2.multiply(image, cv2.resize(gain, (SIDE, SIDE)), scale=1 / 170)
    if chance.happens(0.2):
        image = cv2.GaussianBlur(image, (0, 0), chance.scale(0.4, 1.3))
    elif chance.happens(0.4):  # warping has blurred it more than a large scan's reduction does
        image = cv2.addWeighted(image, 1.7, cv2.blur(image, (3, 3)), -0.7, 0)
    if chance.happens(0.3):
        noise = cv2.merge([chance.field(0.5, SIDE) * chance.scale(0.5, 4)] * 3)
        image = cv2.add(image, noise, dtype=cv2.CV_8U)
    if chance.happens(0.2):
        image = cv2.cvtColor(cv2.cvtColor(image, cv2.COLOR_RGB2GRAY), cv2.COLOR_GRAY2RGB)
    return image
