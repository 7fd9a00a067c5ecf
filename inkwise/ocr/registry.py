"""The engines that read lines."""

from functools import lru_cache

from inkwise.ocr.engine import Engine, Recognizer, Request
from inkwise.ocr.ppocr.engine import PPOCR
from inkwise.ocr.tesseract.engine import TESSERACT

# Tesseract is first: it reads every language, and the image is made for it.
ENGINES: list[Engine] = [TESSERACT, PPOCR]


def engines_for(lang: str, ocr: str) -> list[Engine]:
    """Return the engines that read `lang` and that the option `ocr` allows."""
    return [engine for engine in ENGINES if ocr in ("auto", engine.name) and engine.reads(lang)]


@lru_cache(maxsize=8)  # each holds its models in memory
def open_recognizer(engine: Engine, request: Request) -> Recognizer:
    return engine.open(request)
