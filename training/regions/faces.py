"""The printed face of a sheet, with the truth of where its pictures and its dark grounds are."""

import cv2
import numpy as np

from inkwise.imaging.darkness import square
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from training.chance import Chance
from training.regions import figures
from training.regions.figures import Colour, Size, colour, cut_from, filled, lay, resized
from training.regions.sources import Sources

BED, PICTURE, DARK_GROUND = range(3)  # the channels of a truth
_WHITE = (255.0, 255.0, 255.0)
_BLOCKS = {"text": 12, "real text": 7, "headline": 3, "picture": 7, "panel": 2.8, "tint": 1.5, "table": 2.5,
           "chart": 3.5, "engraving": 0.9, "barcode": 0.5, "nothing": 3, "bar": 0.5}  # fmt: skip


class Face:
    """Printed on white, unless it is a real sheet's."""

    def __init__(self, chance: Chance, sources: Sources, size: Size, kind: str | None = None) -> None:
        self.chance, self.sources = chance, sources
        self.image, self.truth = filled(size, _WHITE), np.zeros((size[1], size[0], 3), np.uint8)
        self.frame = Box.of(self.image)
        self.line = chance.scale(5, 13) if chance.happens(0.8) else chance.scale(13, 50)
        self.ink = colour(chance, 0, 90, 0.15) if chance.happens(0.85) else colour(chance, 90, 190, 0.4)
        kinds = {"real": 30, "set": 44, "plain": 7, "negative": 5, "cover": 7, "plate": 7}
        self.kind = kind or chance.weighted(kinds)
        if self.kind != "empty":
            getattr(self, f"_{self.kind}")()

    def _real(self) -> None:
        chance, page = self.chance, self.chance.pick(self.sources.pages)
        face = page.scan[page.face.slices]
        size = self.frame[2:]
        self.image = (
            resized(face, size) if chance.happens(0.6) else cut_from(chance, face, size, 0.4)
        ).copy()
        self.paste(chance.pick((0, 0, 1, 1, 2)), self.frame)

    def paste(self, count: int, within: Box) -> None:
        """Prints so many blocks, mostly pictures, on a real sheet in place of its text."""
        chance, real, size = self.chance, self.image, self.frame[2:]
        bare = cv2.medianBlur(cv2.morphologyEx(resized(real, (96, 96)), cv2.MORPH_CLOSE, square(5)), 21)
        paper = cv2.resize(bare, size)
        for _ in range(count):
            box = self._somewhere(0.14, 1).intersection(within)
            if min(box.w, box.h) < 24:
                continue
            around = box.grown(*[chance.scale(2, 30)] * 2).intersection(within)
            self.image, self.truth[around.slices] = filled(size, _WHITE), 0
            self._block(box, "picture" if chance.happens(0.75) else None)
            real[around.slices] = cv2.multiply(self.image[around.slices], paper[around.slices], scale=1 / 255)
        self.image = real

    def _set(self) -> None:
        self._divide(self._within_margins(), self.chance.pick((1, 2, 3, 3, 4)))
        if self.chance.happens(0.3):  # a band or a picture that runs off the sheet
            depth, (width, height) = self.chance.scale(0.04, 0.45), self.frame[2:]
            band = self.chance.pick(
                (Box.between(0, 0, width, depth * height), Box.between(0, 0, depth * width, height))
            )
            self._clear(band.grown(4, 4))
            self._block(band, "picture" if depth > 0.12 and self.chance.happens(0.7) else "panel")

    def _plain(self) -> None:
        box = self._within_margins() if self.chance.happens(0.6) else self._somewhere(0.05, 0.8)
        self._block(box, self.chance.pick(("text", "text", "text", "real text", "table", "nothing")))

    def _negative(self) -> None:
        chance = self.chance
        if chance.happens(0.5):
            self._block(self._within_margins(), chance.pick(("text", "real text")))
        else:
            self._divide(self._within_margins(), 2, ("text", "text", "real text", "headline"))
        for _ in range(chance.pick((0, 0, 3, 8))):
            cv2.rectangle(self.image, self._somewhere(0.1, 1), (60, 60, 60), 1)
        ink = cv2.normalize(~self.image[..., 1], np.empty(0), 0, 255, cv2.NORM_MINMAX)
        self.image = filled(self.frame[2:], colour(chance, 5, 100, 0.4))
        lay(self.image, ink, colour(chance, 170, 255, 0.1))
        self.truth[..., DARK_GROUND] = 255
        if chance.happens(0.4):
            self._picture(self._somewhere(0.2, 0.7))

    def _cover(self) -> None:
        """Large type in several colours, on a photograph or on a coloured ground."""
        chance = self.chance
        self.image = filled(self.frame[2:], colour(chance, 50, 175, 0.9))
        if chance.happens(0.15):  # a binding with a label
            label = self._somewhere(0.1, 0.4)
            self._clear(label)
            self._type(label.grown(-3, -3), self.ink, self.line)
            return
        is_photograph = chance.happens(0.2)
        if is_photograph:
            self._picture(self.frame)
        elif chance.happens(0.5):
            self.image[: int(self.frame.h * chance.between(0.2, 0.7))] = colour(chance, 30, 150, 1)
        light, y = chance.pick((0, 0.5, 0.5, 0.8)), chance.below(50)
        while (height := int(chance.scale(16, 130))) + y < self.frame.h:
            width = int(self.frame.w * chance.between(0.4, 0.92))
            box, is_light = Box(chance.below(self.frame.w - width), y, width, height), chance.happens(light)
            ink = figures.text(chance, self.sources, box[2:], height)
            lay(self.image[box.slices], ink, colour(chance, *((225, 255, 0.3) if is_light else (0, 30))))
            if is_light and not is_photograph:
                self.truth[(*Box(*cv2.boundingRect(ink)).moved(box.x, y).grown(2, 2).slices, DARK_GROUND)] = (
                    255
                )
            y += height + int(chance.scale(2, 90)) + 200 * is_photograph
        if not is_photograph and chance.happens(0.5):
            self._picture(self._somewhere(0.25, 0.6))

    def _plate(self) -> None:
        box = self._somewhere(0.4, 1) if self.chance.happens(0.8) else self.frame
        self._block(box, self.chance.pick(("picture",) * 4 + ("engraving", "chart")))
        self._block(Box(box.x, box.bottom + 6, box.w, int(self.line)).intersection(self.frame), "text")

    def _within_margins(self) -> Box:
        left, top, right, bottom = (self.chance.between(0.01, 0.13) for _ in range(4))
        width, height = self.frame[2:]
        return Box.between(left * width, top * height, (1 - right) * width, (1 - bottom) * height)

    def _somewhere(self, least: float, most: float) -> Box:
        chance, share = self.chance, self.chance.scale(least, most)
        width, height = (int(side * min(1, share * chance.scale(0.65, 1.5))) for side in self.frame[2:])
        return Box(
            chance.below(self.frame.w - width + 1), chance.below(self.frame.h - height + 1), width, height
        )

    def _clear(self, box: Box) -> None:
        inside = box.intersection(self.frame).slices
        self.image[inside], self.truth[inside] = 255, 0

    def _divide(self, box: Box, depth: int, kinds: tuple[str, ...] = ()) -> None:
        chance = self.chance
        if not depth or min(box.w, box.h) < 45 or (depth < 3 and chance.happens(0.2)):
            self._block(box, chance.pick(kinds) if kinds else None)
            return
        gap = chance.between(2, 7)
        parts: tuple[tuple[float, ...], ...]
        if chance.happens(box.w**2 / (box.w**2 + 1.5 * box.h**2)):
            x = box.x + box.w * chance.between(0.3, 0.7)
            parts = (box.x, box.y, x - gap, box.bottom), (x + gap, box.y, box.right, box.bottom)
        else:
            y = box.y + box.h * chance.between(0.08, 0.8)
            parts = (box.x, box.y, box.right, y - gap), (box.x, y + gap, box.right, box.bottom)
        for part in parts:
            self._divide(Box.between(*part), depth - 1, kinds)

    def _block(self, box: Box, kind: str | None = None) -> None:
        chance, size = self.chance, box[2:]
        if min(size) < 6:
            return
        kind, image = kind or chance.weighted(_BLOCKS), self.image[box.slices]
        if min(size) < 24 and kind in ("picture", "chart", "engraving", "real text"):
            kind = chance.pick(("headline", "panel"))
        match kind:
            case "text":
                self._type(box, self.ink, self.line)
            case "real text":
                lay(image, cut_from(chance, chance.pick(self.sources.pages).ink, size, 0.6), (0, 0, 0))
            case "headline":
                self._type(box, colour(chance, 0, 140), chance.scale(20, 200))
            case "picture":
                self._picture(box)
            case "panel" | "tint":
                self._ground(box, is_dark=kind == "panel")
            case "table":
                self._table(box)
            case "chart":
                image[:] = figures.chart(chance, self.sources, size)
            case "engraving":
                lay(image, figures.engraving(chance, self.sources, size), self.ink)
            case "barcode":
                part = image[: int(chance.scale(20, 250)), : int(chance.scale(30, 350))]
                lay(part, figures.barcode(chance, Box.of(part)[2:]), self.ink)
            case "bar":
                image[: int(chance.scale(3, 50))] = colour(chance, 0, 180)

    def _type(self, box: Box, ink: Colour, line: float) -> None:
        if min(box.w, box.h) < 4:
            return
        if box.h > 4 * box.w:  # up a narrow band
            cover = figures.text(self.chance, self.sources, (box.h, box.w), max(line, box.w / 2)).T
        else:
            cover = figures.text(self.chance, self.sources, box[2:], line)
        lay(self.image[box.slices], np.ascontiguousarray(cover), ink)

    def _picture(self, box: Box) -> None:
        chance, size = self.chance, box[2:]
        image = figures.picture(chance, self.sources, size)
        self.truth[box.slices] = (0, 255, 0)
        if box != self.frame and chance.happens(0.12):  # a portrait in an oval, or a figure with no ground
            lay(self.image[box.slices], figures.oval(chance, size), image)
            return
        self.image[box.slices] = image
        if chance.happens(0.3):  # a frame, or the faint edge of the printing block
            cv2.rectangle(self.image, box, chance.pick((self.ink, (chance.between(170, 235),) * 3)), 1)
        if chance.happens(0.1):  # with a caption or a title on it
            line = min(box.h // 4, int(chance.scale(6, 40)))
            place = Box(box.x + box.w // 10, box.y + chance.below(box.h - line), int(0.7 * box.w), line)
            self._type(place, chance.pick((_WHITE, self.ink)), line)

    def _ground(self, box: Box, is_dark: bool) -> None:
        chance = self.chance
        if chance.happens(0.4) and box.h < 4 * box.w:  # a heading's band over its text
            height = min(box.h, int(chance.scale(8, 50)))
            self._type(Box.between(box.x, box.y + height + 3, box.right, box.bottom), self.ink, self.line)
            box = box._replace(h=height)
        self.image[box.slices] = colour(chance, 0, 165) if is_dark else colour(chance, 135, 240)
        if chance.happens(0.2):
            ramp = np.linspace(0, chance.between(30, 90), box.w).astype(np.uint8)
            lay(self.image[box.slices], np.tile(ramp, (box.h, 1)), colour(chance, 50, 200))
        if chance.happens(0.25):
            self.image[box.slices] = figures.screened(chance, self.image[box.slices])
        inside = box.grown(-chance.between(0.02, 0.2) * box.w, -chance.between(0.03, 0.2) * box.h)
        line = self.line if chance.happens(0.45) else chance.scale(12, 90)
        self._type(inside, colour(chance, 225, 255, 0.2) if is_dark else colour(chance, 0, 50, 0.3), line)
        self.truth[(*box.slices, DARK_GROUND)] = 255 * is_dark
        if min(inside.w, inside.h) > 80 and chance.happens(0.25):
            self._picture(inside._replace(w=int(inside.w * chance.between(0.3, 0.6)), h=inside.h // 2))

    def _table(self, box: Box) -> None:
        chance = self.chance
        pitch, columns = int(self.line * chance.between(1.2, 4)), 2 + chance.below(7)
        image, style = self.image[box.slices], chance.below(5)
        tints = [colour(chance, 160, 240) for _ in range(3)]
        xs = np.linspace(0, box.w, columns + 1).astype(int)
        for row, y in enumerate(range(0, box.h, pitch)):
            if style == 0 and row % 2:
                image[y : y + pitch] = tints[0]
            for column in range(columns) if style == 1 else ():
                image[y : y + pitch, xs[column] : xs[column + 1]] = chance.pick([*tints, _WHITE])
        for column in range(columns) if chance.happens(0.85) else ():
            width = int(box.w / columns * chance.between(0.4, 0.9))
            self._type(Box(box.x + int(xs[column]), box.y, width, box.h), self.ink, self.line)
        if style == 2:  # squared paper
            step = 4 + chance.below(10)
            image[::step] = image[:, ::step] = tints[0]
        elif chance.happens(0.7):
            image[::pitch] = image[:, xs[:-1]] = image[-1] = image[:, -1] = self.ink
        if chance.happens(0.3) and box.h > pitch > 6:
            head = box._replace(h=pitch)
            self.image[head.slices], self.truth[head.slices] = colour(chance, 0, 140), (0, 0, 255)
            self._type(head.grown(-3, -1), _WHITE, self.line)


def worn(chance: Chance, face: Face) -> Array:
    """Its image on toned paper, with the stains, creases and pen marks of use."""
    image, size = face.image, face.frame[2:]
    for _ in range(chance.pick((0,) * 22 + (3, 8, 30))):  # highlighter
        x, y, pen = chance.below(size[0]), chance.below(size[1]), colour(chance, 150, 235, 1)
        stroke = image[y : y + int(face.line * chance.between(0.8, 1.3)), x // 2 : x + chance.below(250) + 1]
        stroke[:] = cv2.multiply(stroke, (*pen, 0), scale=1 / 255)
    for _ in range(chance.pick((0,) * 6 + (1, 2, 4))):  # stamps, seals and punched holes
        at, radius = (chance.below(size[0]), chance.below(size[1])), int(chance.scale(4, 50))
        width = cv2.FILLED if radius < 12 else 1 + chance.below(3)
        cv2.circle(image, at, radius, colour(chance, 10, 170), width, cv2.LINE_AA)
    if chance.happens(0.15):  # show-through
        ghost = cv2.blur(~image[:, ::-1, 1], (3, 3))
        lay(image, cv2.convertScaleAbs(ghost, alpha=chance.scale(0.03, 0.14)), (40, 30, 20))
    half = size[0] // 2, size[1] // 2
    stain = np.zeros(half[::-1], np.float32)
    if chance.happens(0.5):  # mottled
        stain += chance.scale(0.005, 0.05) * (1 + figures.field(chance, half, chance.scale(2, 70)))
    for _ in range(chance.pick((0, 0, 0, 1, 2))):  # a tide line, soil or foxing
        grain = chance.scale(3, 110)
        wet = figures.field(chance, half, grain) + 0.2 * figures.field(chance, half, max(1, grain / 5))
        stain += chance.scale(0.05, 0.35) * ((wet - chance.between(0.4, 1.8)) * chance.scale(1, 15)).clip(
            0, 1
        )
    if chance.happens(0.3):  # browned towards its edges
        down, across = np.ogrid[-1 : 1 : half[1] * 1j, -1 : 1 : half[0] * 1j]
        edges = np.maximum(abs(across), abs(down)) ** chance.scale(3, 30)
        stain += chance.scale(0.08, 0.45) * edges * (1 + 0.3 * figures.field(chance, half, 40))
    for _ in range(chance.pick((0, 0, 0, 1, 3))):  # a crease, with one side in shade
        lines = stain if chance.happens(0.5) else stain.T
        row = chance.below(len(lines))
        lines[row : row + 1] += chance.scale(0.04, 0.35)
        lines[row:] += chance.scale(0.01, 0.12)
    brown = chance.pick(((1, 1, 1), (0.7, 1, 1.5), (0.5, 0.9, 1.9), (0.3, 0.5, 2.5)))
    stain *= chance.pick((0, 0.3, 1) if face.kind == "real" else (0, 0.3, 1, 1))
    paper = _paper(chance) if face.kind != "real" or chance.happens(0.15) else _WHITE
    tints = [
        cv2.convertScaleAbs((level * (1 - stain * part)).clip(0))
        for level, part in zip(paper, brown, strict=True)
    ]
    return cv2.multiply(image, cv2.resize(cv2.merge(tints), size), scale=1 / 255)


def _paper(chance: Chance) -> Colour:
    kind = chance.weighted({"white": 4, "toned": 5.3, "dyed": 0.7})
    if kind == "dyed":
        return colour(chance, 130, 235, 1)
    if kind == "white":
        return (chance.pick((255, 255, 245, 230, 205)),) * 3
    light, age = chance.between(165, 255), chance.scale(0.03, 0.4)
    return light, light * (1 - age * chance.between(0.1, 0.5)), light * (1 - age)
