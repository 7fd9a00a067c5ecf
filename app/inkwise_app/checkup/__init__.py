"""The checks of `inkwise doctor`. Each imports what it needs, since any import may be what is broken."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal, NamedTuple

from inkwise.model.errors import InkwiseError
from inkwise_app.checkup import engine_checks, service_checks

Standing = Literal["ok", "optional", "FAILED"]


class Finding(NamedTuple):
    standing: Standing
    subject: str
    detail: str


def examine(lang: str) -> Iterator[Finding]:
    parts_work = True
    for finding in _engine_parts(lang):
        parts_work = parts_work and finding.standing != "FAILED"
        yield finding
    if parts_work:  # or else it would only name the same fault again
        yield _finding("A real page", partial(engine_checks.real_page, lang))
    yield _finding("The service", service_checks.service)
    yield _finding("Redis, for inkwise serve", service_checks.redis)
    yield _finding(
        "Tesseract program, for --reader pytesseract", service_checks.tesseract_program, "optional"
    )
    yield _finding("OCRmyPDF, for the plugin", service_checks.ocrmypdf, "optional")


def _engine_parts(lang: str) -> Iterator[Finding]:
    yield _finding("Python packages", engine_checks.python_packages)
    yield _finding("Image formats", engine_checks.image_formats)
    yield _finding("Tesseract library", engine_checks.tesseract_library)
    yield _finding("Inkwise's network", engine_checks.network)
    yield _finding("PP-OCR", engine_checks.ppocr)
    yield _finding("Enchant", engine_checks.enchant)
    for code in () if lang == "auto" else lang.split("+"):
        yield _finding(f"Model for {code}", partial(engine_checks.model, code))
        yield _finding(f"Dictionary for {code}", partial(engine_checks.dictionary, code), "optional")
    yield _finding("Installed languages", engine_checks.languages)
    yield _finding("Word lists", engine_checks.word_lists)


def _finding(subject: str, check: Callable[[], str], if_missing: Standing = "FAILED") -> Finding:
    try:
        return Finding("ok", subject, check())
    except InkwiseError as error:
        return Finding(if_missing, subject, str(error))
    except Exception as error:  # a broken package may raise anything
        return Finding(if_missing, subject, f"{' '.join(str(error).split())}: {engine_checks.REINSTALL}")
