"""Users' word lists, however they were saved."""

import codecs
import os
import re
import unicodedata
from functools import lru_cache
from pathlib import Path

from inkwise.model.errors import InputError, OptionError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def parse_word_list(data: bytes, name: str = "the word list") -> tuple[str, ...]:
    """The distinct words, sorted. Blank lines and lines that start with # are skipped."""
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        text = "\0"
    if re.search(r"[\x00-\x08\x0e-\x19\x1b]", text):
        raise InputError(f"{name} is not plain text: save it as UTF-8, with one word on each line")
    # Joined files leave a byte order mark in the middle; DOS ends a file with Ctrl-Z.
    rows = unicodedata.normalize("NFC", re.sub("[\ufeff\u200b\x1a]", "", text)).splitlines()
    return tuple(sorted({word for row in rows if not row.lstrip().startswith("#") for word in row.split()}))


def read_word_list(path: str | os.PathLike[str]) -> tuple[str, ...]:
    try:
        return parse_word_list(Path(path).read_bytes(), str(path))
    except OSError as error:
        raise InputError(f"the word list {path} can't be read: {error.strerror}; check its path") from None


def site_words() -> frozenset[str]:
    """The words of every .txt file in the folder INKWISE_DICTIONARIES. An edit counts at once."""
    name = os.environ.get("INKWISE_DICTIONARIES")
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


def _decode(data: bytes) -> str:
    """chardet and charset-normalizer misread short lists, even when held to these encodings."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data:  # UTF-16 with no mark: the zero bytes tell which end comes first
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252")
