"""The engines by name. Each is imported only when asked for."""

from collections.abc import Callable
from functools import lru_cache

from inkwise.ocr.engine import Engine

EngineOpener = Callable[[str, str, bool], Engine]


@lru_cache(maxsize=4)  # each holds its models in memory
def open_engine(name: str, lang: str, dictionary: bool) -> Engine:
    """`dictionary` is whether the engine may mend what it reads from word lists of its own."""
    if name == "ppocr":
        from inkwise.ocr.ppocr.engine import PpOcr

        return PpOcr(lang)
    if name == "pytesseract":
        from inkwise.ocr.tesseract.program import TesseractProgram

        return TesseractProgram(lang, dictionary)
    from inkwise.ocr.tesseract.in_process import TesseractInProcess

    return TesseractInProcess(lang, dictionary)
