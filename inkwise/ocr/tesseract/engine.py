"""Tesseract as an engine that reads lines."""

import struct
from collections.abc import Sequence
from functools import lru_cache

import cv2

from inkwise.imaging.strips import stroke_darkness
from inkwise.model.pixels import Array, Grey
from inkwise.model.reading import Line, Word
from inkwise.ocr.alphabet import Alphabet
from inkwise.ocr.direction import reordered
from inkwise.ocr.engine import Calibration, Engine, Recognizer, Request
from inkwise.ocr.line_reading import LineReading
from inkwise.ocr.tesseract.languages import model_file, vertical_models
from inkwise.ocr.tesseract.network import LineNetwork
from inkwise.ocr.tesseract.reader import Tesseract
from inkwise.ocr.tesseract.traineddata import UnsupportedModelError, characters_of, stand_ins

_MARGIN = 0.16
_network = lru_cache(maxsize=8)(LineNetwork)


class Batched:
    """Runs the models' networks directly, for letter probabilities. The surest model's reading is kept."""

    margin, sees_colour = _MARGIN, False

    def __init__(self, lang: str) -> None:
        self._networks = [_network(model_file(code)) for code in lang.split("+")]
        self.version = open_reader("tesserocr", lang, True).version
        self.height = max(network.height for network in self._networks)

    def read(self, strips: Sequence[Array]) -> list[LineReading]:
        flat = [_flattened(strip) for strip in strips]
        readings = [one.read([_resized(strip, one.height) for strip in flat]) for one in self._networks]
        if not readings[1:]:
            return readings[0]
        return [max(each, key=lambda reading: reading.sure_letters) for each in zip(*readings, strict=True)]


class LineByLine:
    """Reads each line with Tesseract itself, which gives only words and their confidences."""

    margin, height, sees_colour = _MARGIN, 48, False

    def __init__(self, reader: Tesseract) -> None:
        self._reader = reader

    @property
    def version(self) -> str:
        return self._reader.version

    def read(self, strips: Sequence[Array]) -> list[LineReading]:
        readings = self._reader.read_lines([_flattened(strip) for strip in strips])
        return [
            as_line_reading(
                [(word, word.box.x / strip.shape[1], word.box.right / strip.shape[1]) for word in one.words],
                self._reader.lang,
            )
            for one, strip in zip(readings, strips, strict=True)
        ]


def as_line_reading(words: Sequence[tuple[Word, float, float]], lang: str) -> LineReading:
    """Build a line's reading from Tesseract's words, each with its start and end as shares of the line."""
    if not words:
        return LineReading.of_words([], _alphabet(lang))
    ends = {id(word): (start, end) for word, start, end in words}
    spaced = [
        (reordered(whole.text), whole.confidence, ends[id(run[0])][0], ends[id(run[-1])][1])
        for run in Line(words=tuple(word for word, *_ in words)).runs
        for whole in [Word.of(run)]
    ]
    return LineReading.of_words(sorted(spaced, key=lambda word: word[2] + word[3]), _alphabet(lang))


@lru_cache(maxsize=8)
def _alphabet(lang: str) -> Alphabet:
    """What Tesseract itself can write with these models."""
    try:
        models = {*lang.split("+"), *vertical_models(lang)}
        characters = {sign for code in models for unit in characters_of(model_file(code)) for sign in unit}
    except (struct.error, ValueError, IndexError):  # a model for the legacy engine
        characters = set(map(chr, range(0x20, 0x3000)))
    characters |= set("\u0e33\u0eb3")  # vowels that it spells in two parts
    return Alphabet({sign: [ord(sign)] for sign in sorted(characters)}, stand_ins(characters))


@lru_cache(maxsize=3)
def open_reader(name: str, lang: str, dictionary: bool = True) -> Tesseract:
    """Open Tesseract as the option `reader` says. With `dictionary` it corrects words from its own lists."""
    if name == "pytesseract":
        from inkwise.ocr.tesseract.program import TesseractProgram

        return TesseractProgram(lang, dictionary)
    from inkwise.ocr.tesseract.in_process import TesseractInProcess

    return TesseractInProcess(lang, dictionary)


def _open(request: Request) -> Recognizer:
    vertical = "+".join(vertical_models(request.lang))
    lang = request.lang
    if vertical:
        lang = vertical if request.in_columns else lang.replace("_vert", "")
    if request.reader == "tesserocr":
        try:
            return Batched(lang)
        except UnsupportedModelError:
            pass
    return LineByLine(open_reader(request.reader, lang, True))


def _flattened(strip: Array) -> Grey:
    return cv2.bitwise_not(stroke_darkness(strip))


def _resized(strip: Grey, height: int) -> Grey:
    if len(strip) == height:
        return strip
    width = max(4, round(strip.shape[1] * height / len(strip)))
    return cv2.resize(strip, (width, height), interpolation=cv2.INTER_AREA)


TESSERACT = Engine(
    "tesseract", lambda _: True, _open, Calibration(bias=1.1, weight=1.62, on_sure_lines=-1.12)
)
