"""Plain text: a page's `.txt` file, and lines joined into running text with their broken words mended."""

from collections.abc import Iterable

from inkwise.formats.page_file import PageFile
from inkwise.model.scripts import is_unspaced, with_round_s
from inkwise.ocr.lexicon import HYPHENS, Lexicon

ASIDES = ("running_head", "page_number", "caption", "note")  # the text runs on past these
_CONJUNCTIONS = frozenset("and or und oder bzw. sowie".split())  # as in "pre- and post-war"


def is_broken(text: str) -> bool:
    """Whether the text ends in a letter and a hyphen."""
    return len(text) > 1 and text[-1] in HYPHENS and text[-2].isalpha()


def whole_word(head: str, tail: str, lexicon: Lexicon) -> str:
    """Joins a broken word. The hyphen stays if it belongs, as in "well-known" and "Nord-Süd"."""
    is_name = tail[0].isupper() and not head.isupper()
    is_compound = not lexicon.knows(head + tail) and min(len(head), len(tail)) > 3
    return f"{head}-{tail}" if is_name or (is_compound and lexicon.knows(f"{head}-{tail}")) else head + tail


def running_text(lines: Iterable[str], lexicon: Lexicon) -> str:
    words: list[str] = []
    for first, *rest in filter(None, map(str.split, lines)):
        last = words[-1] if words else ""
        if is_broken(last) and first[0].isalpha():
            is_suspended = first in _CONJUNCTIONS and not lexicon.knows(last[:-1] + first)
            words[-1:] = [last, first] if is_suspended else [whole_word(last[:-1], first, lexicon)]
        elif (is_unspaced(last[-1:]) and is_unspaced(first[0])) or (
            last[1:].endswith("-") and last[-2].isalnum()
        ):
            words[-1] += first
        else:
            words.append(first)
        words += rest
    return " ".join(words)


def text_file(page: PageFile) -> bytes:
    return with_round_s(page.report.reading.text).encode() if page.report.reading else b""
