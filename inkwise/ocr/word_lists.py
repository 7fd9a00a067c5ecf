"""Users' word lists."""

import json
import os
import unicodedata
from functools import lru_cache
from pathlib import Path

import regex

from inkwise.model.errors import InputError, OptionError

_FIX = "save it as UTF-8, with one word on each line"
# Joined files leave a byte order mark in the middle; DOS ends a file with Ctrl-Z.
_INVISIBLE = regex.compile("[\ufeff\u200b\x1a]")
_NO_TEXT = regex.compile(r"[\ufffd\p{Unassigned}\p{Control}--[\t\n\v\f\r]]", regex.V1)
_COMMENT = regex.compile(r"(?m)(?<!\S)#.*")
_SEPARATORS = ",;\t|"  # between the cells of a table


def parse_word_list(data: bytes, name: str = "the word list") -> tuple[str, ...]:
    """The distinct words, sorted, of a text in UTF-8, UTF-16 or UTF-32. A # starts a comment.

    Code pages are refused: a short list in Windows-1250 can't be told from one in Windows-1252.
    """
    decoded = data.decode(json.detect_encoding(data), errors="replace")
    text = "\n".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", decoded)).splitlines())
    if stray := _NO_TEXT.search(text):
        number = text.count("\n", 0, stray.start()) + 1
        raise InputError(f"{name} is not plain text in UTF-8 or UTF-16 (line {number}): {_FIX}")
    rows = [row.strip(_SEPARATORS + ' "') for row in _COMMENT.sub("", text).split("\n")]
    for number, row in enumerate(rows, 1):
        if not set(_SEPARATORS).isdisjoint(row):
            raise InputError(f"{name} has several columns (line {number}: {row[:40]!r}): {_FIX}")
    return tuple(sorted({word for row in rows for word in row.split()}))


def read_word_list(path: str | os.PathLike[str]) -> tuple[str, ...]:
    try:
        return parse_word_list(Path(path).read_bytes(), str(path))
    except OSError as error:
        raise InputError(f"the word list {path} can't be read: {error.strerror}; check its path") from None


def site_words() -> frozenset[str]:
    """The words of every .txt file in the folder INKWISE_DICTIONARIES. An edit counts at once."""
    name = os.environ.get("INKWISE_DICTIONARIES", "").strip()
    if not name:
        return frozenset()
    if not Path(name).is_dir():
        raise OptionError(f"INKWISE_DICTIONARIES names {name}, which is no folder: create it or unset it")
    lists = (path for path in Path(name).iterdir() if path.suffix.lower() == ".txt" and path.is_file())
    stats = ((path, path.stat()) for path in lists if not path.name.startswith("."))
    return _words_of(frozenset((path, stat.st_mtime_ns, stat.st_size) for path, stat in stats))


@lru_cache(maxsize=1)
def _words_of(files: frozenset[tuple[Path, int, int]]) -> frozenset[str]:
    return frozenset(word for path, *_ in files for word in read_word_list(path))
