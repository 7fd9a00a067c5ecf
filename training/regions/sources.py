"""What pages are composed from: real sheets, photographs, and columns of type."""

import string
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from benchmarks.corpus import Sample
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import square
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey, Mask
from training.chance import Chance
from training.fonts import font_file
from training.regions.photographs import load_photographs

LINE = 48  # pixels from line to line in a column of type
BOLD_FONTS = 6  # they come first
_FONTS = """LiberationSerif-Bold LiberationSans-Bold NimbusSansNarrow-Bold DejaVuSans-Bold LeagueSpartan-Black
    C059-Bold LiberationSerif-Regular LiberationSans-Regular NimbusSansNarrow-Regular
    LiberationMono-Regular OldStandard-Italic Blankenburg_UNZ1A DancingScript-Regular Kristi dkg ipam"""


@dataclass(frozen=True)
class RealPage:
    scan: Array
    bed: Mask  # the dark part of it
    face: Box  # well inside the sheet
    ink: Grey  # of the face, with its paper taken out


@dataclass(frozen=True)
class Sources:
    pages: list[RealPage]
    photographs: list[Array]
    textures: list[Array]
    columns: list[list[Grey]]  # ink; each at its full size, a half, a quarter and an eighth


def load_sources(samples: Sequence[Sample], root: Path) -> Sources:
    """`root` is where the packages in photographs.tsv are installed or unpacked."""
    pages = [real_page(sample.page().pixels) for sample in samples]
    return Sources(pages, load_photographs(root, "picture"), load_photographs(root, "bed"), set_columns())


def set_columns() -> list[list[Grey]]:
    return [_column(name, capitals) for name in _FONTS.split() for capitals in (False, True)]


def real_page(pixels: Array) -> RealPage:
    scan = reduced(pixels, 700)
    scan = scan if scan.ndim == 3 else cv2.cvtColor(scan, cv2.COLOR_GRAY2RGB)
    grey = cv2.cvtColor(scan, cv2.COLOR_RGB2GRAY)
    bare = cv2.morphologyEx(np.pad(grey, 8), cv2.MORPH_CLOSE, square(7))
    dark = Components((bare < 0.6 * np.median(bare)).view(np.uint8))
    bed = dark.mask(np.arange(dark.count) == dark.labels[0, 0])[8:-8, 8:-8]
    sheet = Box(*cv2.boundingRect(cv2.morphologyEx(~bed, cv2.MORPH_OPEN, square(61))))
    inset = 0.08 if bed.mean() > 2 else 0.025
    face = sheet.grown(-inset * sheet.w, -0.6 * inset * sheet.h)
    paper = cv2.blur(cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_CLOSE, square(41)), (21, 21))
    ink = cv2.subtract(255 - cv2.divide(grey, paper, scale=255), np.full_like(grey, 10))
    return RealPage(scan, bed, face, ink[face.slices])


def _column(name: str, capitals: bool) -> list[Grey]:
    chance, font = Chance(capitals, *name.encode()), ImageFont.truetype(font_file(name), 40)
    letters = string.ascii_uppercase + string.digits if capitals else string.ascii_lowercase + "aeeinorst"
    if name == "ipam":
        letters = "朝早船港出島向風弱海静長若員仕事教昼村見供走迎荷物数食行雨降宿紙書のにはをたがでてとしれさ"
    image = Image.new("L", (32 * LINE, 16 * LINE))
    for row in range(16):
        words = ("".join(chance.pick(letters) for _ in range(2 + chance.below(8))) for _ in range(18))
        ImageDraw.Draw(image).text((0, (row + 0.76) * LINE), " ".join(words), 255, font, anchor="ls")
    return [np.asarray(image.reduce(factor)) for factor in (1, 2, 4, 8)]
