"""Draws what the real pages lack: signs, figures, foreign names, scripts without spaces, and scribbles.

The fonts are among `training/packages.txt`. The words come from the lists of Tesseract's models.
"""

import json
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw, ImageFont

from inkwise.model.pixels import Grey
from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.tesseract.languages import model_file
from inkwise.ocr.tesseract.word_graph import WordGraph

_FONTS = Path("/usr/share/fonts")
_ROMAN = [
    "truetype/dejavu/DejaVuSerif.ttf",
    "truetype/liberation2/LiberationSans-Regular.ttf",
    "truetype/liberation2/LiberationMono-Regular.ttf",
    "truetype/liberation2/LiberationSerif-Regular.ttf",
    "truetype/dejavu/DejaVuSansMono.ttf",
]
_OTHER = {
    "jpn": "truetype/wqy/wqy-microhei.ttc",
    "kor": "truetype/wqy/wqy-microhei.ttc",
    "tha": "opentype/tlwg/Loma.otf",
}
_NAMES = """Ibáñez Peña Gödel Dvořák Søren Bogotá Córdoba Düsseldorf Malmö Brontë Nîmes Genève São Tromsø Łódź
Kraków Núñez Schröder Besançon Reykjavík Ångström Åland Cádiz León Mérida Lübeck Göteborg Noël Lévy Garcia
Munich Bogota Cordoba Leon Muller Malmo Nunez Schroder Kowalczyk Brandt Oakeshott Thirlby""".split()
_FIGURES = """±{} ≤{} ≥{} <{} >{} +{} -{} ${} £{} {}% {}° {}µm ×{} ({}) {}, {} {} {} {}""".split()
_SIZE, _WIDTH, _ROWS = 44, 1300, 9


def draw_corpus(folder: Path, seed: int = 0) -> None:
    rng = np.random.default_rng(seed)
    kinds = [
        ("letter", "eng", 10),
        ("bill", "eng", 10),
        ("quoted", "deu", 2),
        *((lang, lang, 4 if lang == "kor" else 2) for lang in _OTHER),
    ]
    for kind, lang, count in kinds:
        (folder / kind).mkdir()
        (folder / kind / "SOURCE.json").write_text(json.dumps({"tesseract_lang": lang}))
        word = _words(lang, rng)
        for number in range(count):
            font = ImageFont.truetype(_FONTS / _OTHER.get(lang, _ROMAN[number % len(_ROMAN)]), _SIZE)
            rows = [_row(kind, word, font, rng) for _ in range(_ROWS)]
            cv2.imwrite(str(folder / kind / f"{number}.jpg"), _scanned(rows, font, number / count, rng))
            (folder / kind / f"{number}.gt.txt").write_text("\n".join(rows), encoding="utf-8")


def _words(lang: str, rng: Generator) -> Callable[[], str]:
    graph, lexicon = WordGraph(model_file(lang)), Lexicon(lang)

    def word() -> str:
        while True:
            found = graph.walk(lambda count: int(rng.integers(count)))
            found = found.lower() if lang == "eng" else found
            is_own = lexicon.knows(found) if lang in ("eng", "deu") else min(found) > "\u0e00"
            if 1 < len(found) < 10 and is_own:
                return found

    return word


def _row(kind: str, word: Callable[[], str], font: ImageFont.FreeTypeFont, rng: Generator) -> str:
    def figure() -> str:
        value = rng.choice(
            [f"{rng.integers(100)}", f"{rng.uniform(0, 300):.2f}", f"{rng.integers(10**6):05}"]
        )
        return str(rng.choice(_FIGURES)).format(value)

    def code() -> str:
        return "".join(rng.choice(list("ABCDEFGHKLMNPRSTX0123456789"), rng.integers(1, 7)))

    makers: dict[str, list[Callable[[], str]]] = {
        "letter": [word, word, word, word, lambda: str(rng.choice(_NAMES)), figure, lambda: f"{word()},"],
        "bill": [lambda: word().upper(), lambda: f"{word().capitalize()}:", figure, figure, code],
        "kor": [word, lambda: word() + word()[-1]],  # an ending makes a word that no list has
        "quoted": [word, word, lambda: f"„{word()}“"],
    }
    words: list[str] = []
    space = "" if kind in ("jpn", "tha") else " "
    while font.getlength(space.join(words)) < _WIDTH * (0.35 if kind == "bill" else 0.66):
        own = makers.get(kind, [word])
        words.append(own[rng.integers(len(own))]())
    return space.join(words)


def _scanned(rows: list[str], font: ImageFont.FreeTypeFont, wear: float, rng: Generator) -> Grey:
    """With a row of scribbles below, which is no text. `wear` runs from 0 to 1."""
    sheet = Image.new("L", (_WIDTH, 2 * _SIZE * (_ROWS + 2)))
    ImageDraw.Draw(sheet).text((_SIZE, _SIZE), "\n".join(rows), 255, font, spacing=0.7 * _SIZE)
    ink = np.array(sheet)
    for left in rng.integers(_SIZE, _WIDTH - 2 * _SIZE, 12):
        cv2.polylines(
            ink, [rng.integers(0, _SIZE, (6, 2)) + np.array([left, len(ink) - 2 * _SIZE])], False, 255, 3
        )
    holes = cv2.GaussianBlur(rng.normal(size=ink.shape), (0, 0), 2)
    page = 232 - 0.8 * cv2.GaussianBlur(ink * np.clip(1 + 2.2 * wear * holes, 0.1, 1), (0, 0), 0.8 + wear)
    small = cv2.resize(page, None, fx=0.75 - 0.42 * wear, fy=0.75 - 0.42 * wear, interpolation=cv2.INTER_AREA)
    grey: Grey = rng.normal(small, 3).clip(0, 255).astype(np.uint8)
    return grey
