"""`--separate`: a stack of sheets as its documents, and what those are called."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from itertools import groupby
from pathlib import PurePosixPath, PureWindowsPath
from typing import NamedTuple

_LONGEST_NAME = 100  # bytes


class StackedPage(NamedTuple):
    sheet: Hashable  # the same for both parts of a split scan
    flags: Sequence[str]
    barcode: str | None  # that is to start a document


class Section(NamedTuple):
    pages: list[int]  # their places in the stack, from 0, with the separators that lead them
    stem: str  # what it would like to be called


def sections(pages: Sequence[StackedPage], stack: str) -> list[Section]:
    """Splits a stack at its separators. Several in a row count once; those at the end stand alone."""
    found: list[tuple[list[int], str | None]] = []
    has_content = False
    for _, same in groupby(range(len(pages)), lambda index: pages[index].sheet):
        parts = list(same)
        is_separator = all("separator" in pages[index].flags for index in parts)
        code = next(filter(None, (pages[index].barcode for index in parts)), None)
        if not found or (has_content and (is_separator or code)):
            found.append(([], None))
        members, earlier_code = found[-1]
        found[-1] = members + parts, code or earlier_code
        has_content = not is_separator
    return [Section(members, _stem(stack, code, n)) for n, (members, code) in enumerate(found, 1)]


def _stem(stack: str, code: str | None, number: int) -> str:
    """A document's name: its barcode with unsafe characters replaced, or else a number."""
    name = re.sub(r"[^\w .,+=()-]", "_", unicodedata.normalize("NFC", code or ""))
    name = name.lstrip("-. ").encode()[:_LONGEST_NAME].decode(errors="ignore").rstrip(". ")
    if not re.search(r"[^\W_]", name):
        return f"{stack}-doc{number:04d}"
    return str(PurePosixPath(stack).parent / (f"_{name}" if PureWindowsPath(name).is_reserved() else name))
