"""Open fonts by kind, and lines of made-up words set in them."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont

from inkwise.model.pixels import Array, Grey
from training.chance import Chance

TYPE_HEIGHT = 44  # of a tall letter in a set line
LINES_PER_FONT = 24
SIGNS = "**--::..,;'=+/%()x1170"

_FOLDER = Path("/usr/share/fonts")
FONTS = {
    "roman": """Cardo104s EBGaramond08-Regular EBGaramond12-Regular GoudyBookletter1911 OldStandard-Regular
        OldStandard-Bold LiberationSerif-Regular LiberationSerif-Bold cmunrm cmunbx LinLibertine_R C059-Roman
        C059-Bold P052-Roman URWBookman-Light DejaVuSerif GFSDidot Cardoi99 EBGaramond12-Italic
        OldStandard-Italic LiberationSerif-Italic cmunti C059-Italic""",
    "sans": """LiberationSans-Regular LiberationSans-Bold LiberationSans-Italic NimbusSans-Regular
        NimbusSansNarrow-Regular NimbusSansNarrow-Bold DejaVuSans DejaVuSans-Bold DejaVuSansMono
        URWGothic-Book LeagueSpartan-Black LeagueSpartan-Light cmunssdc OCRB DotGothic16-Regular""",
    "typewriter": """GNUTypewriter FreeMono FreeMonoBold NimbusMonoPS-Regular NimbusMonoPS-Bold cmuntt cmunbtl
        LiberationMono-Regular""",
    "black letter": """Blankenburg_UNZ1A Gamaliel Fust&Schoeffer-Durandus-GoticoAntiqua118G Jessen-Cicero12
        Zainer-GoticoAntiqua96G Hamlet-Tertia18""",
    "hand": """dkg dkgIt Breip DancingScript-Regular Ecolier-court Joscelyn-Regular KaushanScript-Regular
        Kristi TypoScript Rufscript010""",
    "cyrillic": """OldStandard-Regular OldStandard-Italic LiberationSerif-Regular LiberationSans-Regular
        cmuntt""",
    "greek": "GFSDidot GFSDidotItalic LiberationSans-Regular",
    "arabic": "Amiri-Regular Amiri-Bold DejaVuSans",
    "cjk": "ipam ipamp DroidSansFallbackFull",
}
# Consonants and vowels, about as often as they occur.
_LATIN = "tttnnnsssrrrhhlllddccmmffppggwbbvkxjqz", "eeeeeeaaaaoooiiiiuuy" * 3 + "éèàâäöüç"
_TALL_LETTERS = {"cjk": "国", "arabic": "ل"}
_ALPHABETS = {
    "cyrillic": ("ннттссррввллккммддппгзбчйхжшцщф", "оооееааииуяыьюё"),
    "greek": ("ττννσςρπκμλγδθχφβξζψ", "ααοοιεηυωάέήίόύ"),
    "arabic": ("بتثجحخدذرزسشصضطعغفقكلمنه", "اويلة"),
    "cjk": (
        "".join(map(chr, range(0x4E00, 0x9FA0, 7))),
        "のにはをたがでてとしれさなるいかっアイスター、。日本人大年中書量言員事",
    ),
}


@dataclass(frozen=True)
class SetLine:
    ink: Grey  # three type heights tall, with the baseline after two
    glyphs: Array  # for each column, the number of its glyph


@cache
def set_line(kind: str, name: str, number: int) -> SetLine:
    font = _font(name, _TALL_LETTERS.get(kind, "d"))
    chance = Chance(number, *name.encode())
    text = " ".join(_word(chance, kind) for _ in range(10))
    if kind == "cjk":
        text = text.replace(" ", "")
    elif number % 8 == 0 or (number % 8 < 3 and kind in ("sans", "typewriter")):
        text = text.upper() if kind not in ("hand", "black letter") else text
    text = "".join(filter(_characters(name).__contains__, text))
    image = Image.new("L", (round(font.getlength(text)) + TYPE_HEIGHT // 2, 3 * TYPE_HEIGHT))
    ImageDraw.Draw(image).text((4, 2 * TYPE_HEIGHT), text, 255, font, anchor="ls")
    ends = 4 + np.cumsum([font.getlength(character) for character in text])
    return SetLine(np.asarray(image), np.searchsorted(ends, np.arange(image.width)).astype(np.uint8))


@cache
def set_sign(name: str, sign: str) -> Grey:
    image = Image.new("L", (2 * TYPE_HEIGHT, 2 * TYPE_HEIGHT))
    ImageDraw.Draw(image).text((4, 1.4 * TYPE_HEIGHT), sign, 255, _font(name, "d"), anchor="ls")
    return np.asarray(image)


@cache
def font_file(name: str) -> Path:
    for path in sorted(_FOLDER.rglob(f"{name}.[ot]tf")):
        return path
    raise SystemExit(f"the font {name} is missing: install the packages in training/packages.txt")


@cache
def _font(name: str, tall_letter: str) -> ImageFont.FreeTypeFont:
    top = ImageFont.truetype(font_file(name), 100).getbbox(tall_letter, anchor="ls")[1]
    return ImageFont.truetype(font_file(name), round(100 * TYPE_HEIGHT / -top))


@cache
def _characters(name: str) -> frozenset[str]:
    return frozenset(map(chr, TTFont(font_file(name)).getBestCmap()))


def _word(chance: Chance, kind: str) -> str:
    if chance.happens(0.3 if kind == "sans" else 0.1):
        return "".join(chance.pick("0123456789" * 2 + "..,,:-/%") for _ in range(1 + chance.below(7)))
    if chance.happens(0.07):
        return chance.pick(("....", ". . . .", "-", "*", "=", "----", "&", "+", ":", ":", ";", "@", "#"))
    alphabet = _ALPHABETS.get(kind, _LATIN)
    vowel, word = chance.happens(0.3), ""
    for _ in range(1 + chance.below(4) + chance.below(6)):
        word += chance.pick(alphabet[vowel])
        vowel ^= chance.happens(0.8)
    word = word.capitalize() if chance.happens(0.2) else word
    return chance.weighted({"{}": 20, "{},": 3, "{}.": 3, "{};": 0.6, "{}:": 0.6, "({})": 0.4, '"{}"': 0.4,
                            "l'{}": 0.7, "{}-": 0.5, "{}!": 0.3, "{}?": 0.3}).format(word)  # fmt: skip
