"""Looks at uploads and at the installed languages, in a page process and never in the API's own."""

from pathlib import Path

from inkwise.decode.reader import count_pages
from inkwise.ocr.spelling import dictionary_tag
from inkwise.ocr.tesseract.languages import installed_languages


def page_count(upload: Path) -> int:
    return count_pages(upload)


def dictionaries_by_language() -> dict[str, str | None]:
    return {code: dictionary_tag(code) for code in installed_languages()}
