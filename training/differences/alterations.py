"""What is done to a real or a drawn page, so that a bitmap of it has known things to lose and to invent."""

from collections.abc import Callable, Sequence

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import paper_level, square
from inkwise.model.pixels import Array, Bitmap
from inkwise.proof.classifier import BLURRED, INK, NOISE, PATTERN
from inkwise.render.methods.classical.ink_level import InkLevel
from inkwise.render.methods.classical.sauvola import Sauvola
from inkwise.render.methods.learned.method import Learned
from inkwise.render.steps.borders import whiten_border
from training import shapes
from training.chance import FINE, Chance, blurred
from training.differences.specimens import UNKNOWN, Specimen
from training.fonts import FONTS, TYPE_HEIGHT, set_sign

# Densities in red, green and blue.
_GREYS = (1, 1, 1), (1, 1, 1), (1, 1, 1), (0.9, 1, 1.15), (1.1, 1, 0.85)
_DYES = (
    (0.03, 0.15, 1.6), (0.05, 1.2, 0.5), (1.5, 0.5, 0.1), (1.2, 0.2, 1.2), (0.1, 0.8, 1.7),
    (1.25, 1.05, 0.4), (0.9, 1.3, 0.4), (0.2, 1.4, 1.3), (1.4, -0.4, -0.3),
)  # fmt: skip
_TYPE = "roman", "roman", "sans", "sans", "typewriter", "typewriter", "hand", "black letter"
_WAYS: dict[str, float] = {"as meant": 35, "learned": 25, "harsh": 20, "keen": 20}
_PLAIN_WAYS: dict[str, float] = {"as meant": 70, "harsh": 30}


class Draft:
    """A page under the brush. `light` is what it reflects, from 0 to 1, and `shown` its bitmap's ink."""

    def __init__(self, page: Specimen, chance: Chance) -> None:
        self.chance, self.height, self.truth = chance, page.height, page.truth.copy()
        self.light: Array = np.atleast_3d(page.scan) * np.full(3, 1 / 255, np.float32)
        self.shown, self.is_coloured = page.bitmap == 0, page.scan.ndim == 3
        self.y, self.x = np.indices(self.truth.shape, np.float32)
        self.softness = chance.scale(0.45, 1.0) * max(1, page.height / 20)

    def clouds(self, grain: float) -> Array:
        """`grain` is in type heights."""
        side = max(self.truth.shape)
        field = self.chance.clouds(min(60, grain * self.height * FINE / side), FINE)
        return cv2.resize(field, (side, side))[: self.truth.shape[0], : self.truth.shape[1]]

    def placed(self, layer: Array) -> Array:
        """Somewhere on the page, and perhaps partly off it."""
        x, y = (
            round(self.chance.between(-0.15 * own, max(0, room - 0.85 * own)))
            for own, room in zip(layer.shape[::-1], self.truth.shape[::-1], strict=True)
        )
        return cv2.warpAffine(layer, np.array([[1, 0, x], [0, 1, y]], np.float32), self.truth.shape[::-1])

    def tint(self, cover: Array, depth: float, dyed: float = 0) -> None:
        """`depth` is its darkness, and `dyed` the probability that it has a colour."""
        is_dyed = self.chance.happens(dyed)
        hue = np.multiply(
            self.chance.pick(_DYES if is_dyed else _GREYS), self.chance.generator.uniform(0.9, 1.1, 3)
        )
        self.is_coloured |= is_dyed
        self.light *= 1 - cover[..., None] * (1 - (1 - depth) ** hue).astype(np.float32)

    def write(self, shape: Array, depth: float, dyed: float, meaning: int = INK) -> None:
        wear = 1 - self.chance.pick((0, 0.2, 0.5)) * np.clip(
            0.5 + 0.5 * self.clouds(self.chance.scale(0.1, 3)), 0, 1
        )
        self.tint(blurred(shape * wear, self.softness), depth, dyed)
        self.truth[(shape > 0.3) & ((self.truth == NOISE) | (meaning == INK))] = meaning
        if self.chance.happens(0.7 * depth):
            self.shown |= shape > 0.4

    def across(self) -> Array:
        """The distance, in type heights and with a sign, from a line across the page."""
        angle = self.chance.below(4) * np.pi / 2 + self.chance.between(-1, 1) * self.chance.pick((0.02, 0.8))
        y, x = (self.chance.between(0.1, 0.9) * side for side in self.truth.shape)
        distance: Array = (
            (self.x - x) * float(np.cos(angle)) + (self.y - y) * float(np.sin(angle))
        ) / self.height
        return distance


Alteration = tuple[Callable[[Draft], None], float]  # with its probability


def altered(page: Specimen, chance: Chance, noise: float, lesson: Sequence[Alteration] = ()) -> Specimen:
    """`noise` is the scanner's, which a real page has already. A `lesson` replaces the usual alterations."""
    draft = Draft(page, chance)
    for alteration, probability in lesson or _ALTERATIONS:
        # With no print to be seen, show-through that is blurred further would pass for it.
        if chance.happens(probability) and (alteration is not defocus or draft.shown.mean() > 0.02):
            alteration(draft)
    grain = chance.generator.standard_normal((*draft.truth.shape, 1), np.float32)
    scan = cv2.convertScaleAbs(np.maximum(draft.light + noise * grain, 0), alpha=255)
    if noise > 0.008 and chance.happens(0.4):
        scan = cv2.add(
            scan, cv2.merge([np.roll(grain, 9 + 7 * n) for n in range(3)]) * 200 * noise, dtype=cv2.CV_8U
        )
    if chance.happens(0.5):
        jpeg = cv2.imencode(".jpg", scan[..., ::-1], [cv2.IMWRITE_JPEG_QUALITY, 55 + chance.below(40)])[1]
        scan = np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_COLOR_RGB))
    scan = scan if draft.is_coloured else cv2.cvtColor(scan, cv2.COLOR_RGB2GRAY)
    scan = graded(scan, chance) if chance.happens(0.3) else scan
    # The type's height is measured, and badly on a page with little type.
    off = chance.scale(0.7, 1.4) if draft.shown.mean() > 0.01 else chance.scale(0.6, 2)
    return Specimen(
        scan, draft.truth, _bitmap(draft, scan, _PLAIN_WAYS if lesson else _WAYS), page.height * off
    )


def graded(scan: Array, chance: Chance) -> Array:
    """With another contrast, and perhaps on paper of a strong colour, which deepens its stains too."""
    if scan.ndim == 3 and chance.happens(0.25):
        return graded(cv2.cvtColor(scan, cv2.COLOR_RGB2GRAY), chance)
    paper = np.percentile(np.atleast_3d(scan)[::9, ::9], 70, axis=(0, 1))
    dye = np.multiply(chance.pick(_DYES[:5]), chance.pick((0, 0, 0.3, 0.7)))[: len(paper)] * (scan.ndim == 3)
    white, contrast = chance.between(170, 262) * np.exp(-dye), chance.scale(0.75, 1.7) * (1 + dye)
    curves = white * (np.arange(256)[:, None] / np.maximum(paper, 30)) ** contrast
    return cv2.LUT(scan, curves.clip(0, 255).astype(np.uint8)[None])


def _bitmap(draft: Draft, scan: Array, ways: dict[str, float]) -> Bitmap:
    """By any of several ways, so that no one method's faults are learnt."""
    chance, height = draft.chance, round(draft.height)
    grey = scan if scan.ndim == 2 else cv2.cvtColor(scan, cv2.COLOR_RGB2GRAY)
    way = chance.weighted(ways)
    if way == "learned":
        learned = Learned(v=1, h=height, t=chance.between(0.4, 0.7))
        bitmap = learned.cut(learned.ink_map(scan, 1))
    elif way == "harsh":
        bitmap = Sauvola(w=round(height * chance.scale(1, 3)), k=chance.between(0.2, 0.5)).apply(grey)
    elif way == "keen":
        floor = chance.scale(0.04, 0.16)
        black = round(chance.pick((0, chance.between(0.4, 0.7))) * float(np.median(grey)))
        bitmap = InkLevel(
            h=height, floor=floor, core=1.3 * floor, fleck=1.3 * floor, share=0, black=black
        ).apply(grey)
    else:
        bitmap = np.where(draft.shown, 0, 255).astype(np.uint8)
    if chance.happens(0.25):  # as an outline or a zone in the wrong place does
        bitmap[
            draft.placed(np.ones([round(height * chance.scale(1, 12)) for _ in range(2)], np.float32)) > 0
        ] = 255
    if chance.happens(0.5):
        bitmap = whiten_border(bitmap)
    if chance.happens(0.06):
        bitmap[draft.clouds(chance.scale(1, 4)) > 1.6] = 0
    return bitmap


def _emptying(draft: Draft) -> None:
    """A leaf with nothing on it but what shows through, and perhaps a number."""
    chance = draft.chance
    inked = cv2.dilate(((draft.truth != NOISE) & draft.shown).view(np.uint8), square(0.3 * draft.height))
    bare = (1 - inked).astype(np.float32)[..., None]
    paper = blurred(draft.light * bare, 0.3 * draft.height) / (
        blurred(bare, 0.3 * draft.height)[..., None] + 1e-4
    )
    draft.light = np.where(
        bare > 0, draft.light, np.maximum(paper, np.median(draft.light[::9, ::9], axis=(0, 1)) * 0.93)
    )
    draft.shown[:] = False
    _show_through(draft)
    draft.truth[inked > 0] = NOISE
    if chance.happens(0.6):
        name = chance.pick(FONTS[chance.pick(_TYPE[:6])].split())
        zoom = draft.height * chance.scale(0.6, 1.2) / TYPE_HEIGHT
        figure = cv2.resize(
            set_sign(name, chance.pick("0123456789")), None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA
        )
        draft.write(draft.placed(figure / np.float32(255)), chance.scale(0.15, 0.8), 0.1)


def _edges(draft: Draft) -> None:
    """The sheet ends short of the image, on a bed or on other leaves, and casts a thin shadow."""
    chance, (high, wide) = draft.chance, draft.truth.shape
    lean, rag = chance.between(-0.02, 0.02), chance.pick((0, 0.3, 1.5)) * draft.clouds(chance.scale(0.5, 3))
    x, y = draft.x + lean * (draft.y - high / 2), draft.y - lean * (draft.x - wide / 2)
    insets = [
        side - draft.height * chance.pick((-9, 1, 1)) * chance.scale(0.15, 3)
        for side in (x, y, wide - x, high - y)
    ]
    inside = np.minimum.reduce(insets) + rag
    bed, on_bed = chance.pick((0.05, 0.4, 0.9, 1)) * chance.between(0.8, 1), np.clip(0.5 - inside / 1.5, 0, 1)
    if chance.happens(0.3):
        bed = (
            np.median(draft.light[::9, ::9], axis=(0, 1))
            * (0.9 + 0.12 * np.sin(inside / chance.scale(0.7, 3)))[..., None]
        )
    draft.light += on_bed[..., None] * (bed - draft.light)
    shadow = np.exp(-np.square(inside / chance.scale(0.8, 4))) * np.clip(0.8 + 0.3 * draft.clouds(3), 0, 1)
    draft.tint(shadow, chance.scale(0.08, 0.6))
    draft.truth[inside < 2], draft.shown[inside < 2] = NOISE, False


def _fading(draft: Draft) -> None:
    """Of single letters, of the stops, or of a passage."""
    chance, letters = draft.chance, Components(((draft.truth == INK) & draft.shown).view(np.uint8))
    is_stop = letters.area < 0.08 * draft.height**2
    share = np.where(is_stop, chance.pick((0.1, 0.1, 0.9)), chance.pick((0.002, 0.02, 0.1)))
    faded = (
        cv2.dilate(letters.mask(chance.generator.random(letters.count) < share), square(0.2 * draft.height))
        / 255
    )
    if chance.happens(0.45):
        faded = np.clip(
            (draft.clouds(chance.scale(0.6, 8)) - chance.between(0.3, 1.5)) * chance.scale(1.5, 6), 0, 1
        )
    paper = cv2.blur(paper_level(draft.light, 1.2 * draft.height), (5, 5))
    paper -= np.median((paper - draft.light)[::7, ::7], axis=(0, 1))
    on_ink = blurred(cv2.dilate(draft.shown.astype(np.float32), square(0.2 * draft.height)), 0.7)
    draft.light += (chance.between(0.45, 0.86) * faded * on_ink)[..., None].astype(np.float32) * (
        paper - draft.light
    )
    draft.shown &= faded < 0.6


def _marks(draft: Draft) -> None:
    """Notes, stamps, rules, drawings and lone signs."""
    chance = draft.chance
    for _ in range(1 + chance.below(3)):
        size, kind = draft.height * chance.scale(0.8, 1.6), chance.pick(_TYPE)
        what = chance.pick(("signs", "figure", "rules", "drawing", "pen", "words", "stamp"))
        if what == "signs":
            layer = shapes.signs(chance, size).shape
        elif what == "rules":
            layer = shapes.rules(chance).shape
        elif what == "drawing":
            layer = shapes.drawing(chance).shape
        else:
            layer = (shapes.pen(chance, size) if what == "pen" else shapes.text(chance, kind, size)).shape
            wide, high = (1.3, 2) if what == "figure" else (chance.scale(4, 14), chance.scale(2, 7))
            layer = layer[40 : 40 + round(high * size), -40 - round(wide * size) : -40].copy()
        if what == "stamp":
            layer = np.pad(layer, round(2 * size))
            radii = layer.shape[1] // 2 - 5, layer.shape[0] // 2 - 5
            cv2.ellipse(layer, (radii[0] + 5, radii[1] + 5), radii, 0, 0, 360, 1, 2 + chance.below(3))
        draft.write(
            draft.placed(layer),
            chance.scale(0.08 if what == "rules" else 0.13, 0.85),
            0.8 if what == "stamp" else 0.3,
        )


def _wide_ink(draft: Draft) -> None:
    """Solid shapes, a headline, an engraving or a photograph."""
    chance, what = (
        draft.chance,
        draft.chance.pick(("solids", "solids", "headline", "engraving", "photograph")),
    )
    if what in ("solids", "headline"):
        layer = shapes.solids(chance, draft.height).shape
        if what == "headline":
            small = cv2.dilate(shapes.text(chance, "sans", 60).shape[:130, :260], square(chance.scale(3, 8)))
            layer = np.clip(
                4 * cv2.resize(small, None, fx=3, fy=3, interpolation=cv2.INTER_CUBIC) - 1.5, 0, 1
            )
        shape = draft.placed(layer)
        tones = shape
    else:
        shape = draft.placed(
            np.ones([round(draft.height * chance.scale(6, 20)) for _ in range(2)], np.float32)
        )
        tones = np.clip(0.6 + 0.25 * draft.clouds(chance.scale(1, 4)), 0.1, 1)
        if what == "engraving":
            tones = ((draft.across() * chance.scale(2.5, 5)) % 1 < tones).astype(np.float32)
        tones = tones * shape
    bare = cv2.dilate(shape, square(draft.height)) > 0.3
    draft.light[bare], draft.truth[bare], draft.shown[bare] = (
        np.percentile(draft.light[::9, ::9], 65, axis=(0, 1)),
        NOISE,
        False,
    )
    draft.write(tones, chance.between(0.45, 0.92), 0.5 if tones is shape else 0.15)
    draft.truth[shape > 0.5] = INK


def ground(draft: Draft) -> None:
    """A highlighter's strokes along the lines, or a tinted cell."""
    chance, cover = draft.chance, np.zeros_like(draft.x)
    is_pen, (ys, xs) = chance.happens(0.65), np.nonzero(draft.shown[::4, ::4])
    rows = cv2.blur(draft.shown.astype(np.float32), (round(6 * draft.height), round(0.6 * draft.height)))
    for _ in range(1 + chance.below(8 if is_pen else 2) if len(ys) else 0):
        at = chance.below(len(ys))
        x, top = 4 * xs[at], max(0, round(4 * ys[at] - draft.height / 2))
        y = top + int(rows[top : top + round(draft.height), x].argmax())
        wide = draft.height * chance.scale(2, 14)
        high = draft.height * (chance.scale(0.25, 1) if is_pen else chance.scale(1, 6))
        # A felt tip strays from its line, and has ragged edges.
        middle = y + is_pen * (chance.between(-0.3, 0.3) * high + chance.between(-0.04, 0.04) * (draft.x - x))
        inside = np.minimum(wide - abs(draft.x - x), high - abs(draft.y - middle))
        cover[inside + is_pen * chance.between(0, 1.2) * draft.clouds(0.6) > 0] = 1
        if not is_pen and chance.happens(0.5):  # a box with a short label
            others = (cover > 0) & (np.maximum(abs(draft.x - x) / 3, abs(draft.y - y)) > 0.8 * draft.height)
            draft.light[others] = np.percentile(draft.light[::9, ::9], 65, axis=(0, 1))
            draft.truth[others], draft.shown[others] = NOISE, False
    streaks = 1 - is_pen * chance.between(0, 0.3) * np.clip(draft.clouds(0.5), 0, 1)
    draft.tint(
        blurred(cover * streaks, chance.scale(0.5, 1.5)), chance.scale(0.15, 0.6), 1 if is_pen else 0.6
    )


def pattern(draft: Draft) -> None:
    """Squared paper, a mesh or a cheque's waves."""
    chance, pitch = draft.chance, draft.height * draft.chance.scale(0.28, 1.3)
    sway = chance.pick((0, 0, 1)) * draft.height * np.sin(draft.x / draft.height / chance.scale(1.2, 2.5))
    axes = chance.pick(
        ((draft.x, draft.y + sway), (draft.x + draft.y, draft.x - draft.y), (draft.y + sway, draft.y - sway))
    )
    width = chance.between(1, 2.2)
    mesh = ((axes[0] % pitch < width) | (axes[1] % pitch < width)) & (
        draft.across() > chance.pick((-99, -99, 0))
    )
    draft.write(mesh.astype(np.float32), chance.scale(0.15, 0.55), 0.4, PATTERN)


def _show_through(draft: Draft) -> None:
    chance = draft.chance
    back = (draft.truth[:, ::-1] == INK).astype(np.float32)
    if back.mean() < 0.02 or chance.happens(0.3):
        back = draft.placed(shapes.text(chance, chance.pick(_TYPE), draft.height).shape[:, ::-1].copy())
    back = blurred(
        np.roll(back, chance.below(60), axis=0), draft.softness + draft.height * chance.scale(0.025, 0.1)
    )
    back *= np.clip(1 + chance.between(0, 0.4) * draft.clouds(chance.scale(0.2, 2)), 0.1, 1.3)
    grey = draft.light[::2, ::2, 1]
    face = 1 - np.percentile(grey, 1) / max(0.1, np.median(grey)) if draft.shown.mean() > 0.02 else 0.4
    draft.tint(
        np.minimum(back / max(0.2, np.percentile(back[::3, ::3], 99)), 1),
        float(face) * chance.between(0.1, 0.55),
    )


def flecks(draft: Draft) -> None:
    chance, cover = draft.chance, np.zeros_like(draft.x)
    for _ in range(round(chance.scale(5, 200))):
        at = chance.below(cover.shape[1]), chance.below(cover.shape[0])
        radii = [round(draft.height * chance.scale(0.02, 0.1)) for _ in range(2)]
        cv2.ellipse(cover, at, radii, chance.below(180), 0, 360, chance.between(0.4, 1), -1)
    draft.tint(blurred(cover, draft.softness), chance.scale(0.15, 0.6))


def shade(draft: Draft) -> None:
    chance = draft.chance
    depth = (
        draft.across() / chance.scale(0.3, 6)
        if chance.happens(0.5)
        else draft.clouds(chance.scale(2, 8)) * chance.scale(1, 8) - 1
    )
    draft.tint(0.5 + 0.5 * np.tanh(depth), chance.between(0.25, 0.75))


def defocus(draft: Draft) -> None:
    chance = draft.chance
    share = np.clip(draft.across() / chance.scale(2, 12) + chance.pick((0.5, 0.5, 99)), 0, 1)
    sigma = draft.height * chance.scale(0.12, 0.3)
    half, full = (blurred(draft.light, part * sigma) for part in (0.5, 1))
    draft.light += np.minimum(2 * share, 1)[..., None] * (half - draft.light)
    draft.light += np.maximum(2 * share - 1, 0)[..., None] * (full - draft.light)
    spread = cv2.dilate(draft.truth, square(2 * sigma))
    is_print = (share > 0.35) & (spread == INK)
    draft.truth[share > 0.35] = np.where(spread == NOISE, NOISE, UNKNOWN)[share > 0.35]
    draft.truth[is_print & (share * sigma > 0.1 * draft.height)] = BLURRED
    draft.shown &= share < chance.between(0.3, 1.2)


# In the order in which they are made.
_ALTERATIONS: tuple[Alteration, ...] = (
    (_emptying, 0.1),
    (_fading, 0.5),
    (_show_through, 0.22),
    (ground, 0.25),
    (_wide_ink, 0.22),
    (_marks, 0.6),
    (pattern, 0.06),
    (flecks, 0.25),
    (_edges, 0.25),
    (shade, 0.14),
    (defocus, 0.1),
)
