"""Looks at uploads and at the installed languages, in a page process and never in the API's own."""

from pathlib import Path

from inkwise.decode.reader import count_pages
from inkwise.ocr.spelling import dictionary_tag
from inkwise.ocr.tesseract.languages import installed_languages
from inkwise.ocr.word_lists import parse_word_list
from inkwise_workers.store.job import StoredJob


def page_count(upload: Path) -> int:
    return count_pages(upload)


def store_words(draft: StoredJob, word_lists: list[bytes]) -> None:
    draft.write_words(tuple(sorted({word for data in word_lists for word in parse_word_list(data)})))


def dictionaries_by_language() -> dict[str, str | None]:
    return {code: dictionary_tag(code) for code in installed_languages()}
