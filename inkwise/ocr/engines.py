"""The readers by name. Each is imported only when asked for."""

from functools import lru_cache

from inkwise.ocr.engine import Reader


@lru_cache(maxsize=3)  # each holds its models in memory
def open_reader(name: str, lang: str, dictionary: bool) -> Reader:
    if name == "pytesseract":
        from inkwise.ocr.tesseract.program import PytesseractReader

        return PytesseractReader(lang, dictionary)
    from inkwise.ocr.tesseract.in_process import TesserocrReader

    return TesserocrReader(lang, dictionary)
