"""What a page's files are called, before their suffix."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import PurePosixPath

# Some can't be read. They are here so that they are refused aloud, and not passed over.
SCAN_SUFFIXES = frozenset(
    ".tif .tiff .btf .ptif .jpg .jpeg .jpe .jfif .png .jp2 .j2k .jpf .jpx .webp .avif .bmp .gif "
    ".pbm .pgm .ppm .pnm .pcx .dcx .pdf .heic .heif .jxl .djvu".split()
)


def scan_stem(path: str) -> str:
    """The path without a scan's suffix. scan.001 keeps its own, or it would collide with scan.002."""
    suffix = PurePosixPath(path).suffix
    return path.removesuffix(suffix) if suffix.lower() in SCAN_SUFFIXES else path


def page_stem(stem: str, number: int, page_count: int) -> str:
    return stem if page_count == 1 else f"{stem}-{number:04d}"


def numbered_name(stem: str, number: int) -> str:
    """NAME, then NAME~2 and so on. Scanners themselves use `-2`, `_2` and ` (2)`."""
    return stem if number == 1 else f"{stem}~{number}"


def numbered_names(stem: str) -> Iterator[str]:
    return (numbered_name(stem, number) for number in count(1))


def folded(name: str) -> str:
    """A key that is equal for names that are one file on Windows or macOS."""
    return unicodedata.normalize("NFC", name).casefold()


def portable_stem(name: str) -> str:
    """The name without its suffix, made safe to unpack on any system."""
    stem = re.sub(r'[<>:"|?*]', "_", scan_stem(PurePosixPath(name).name)).strip(". ")
    return stem.encode()[:200].decode(errors="ignore") or "page"


def portable_stems(files: Iterable[tuple[str, int]]) -> list[str]:
    """A stem for each page of these (name, page count). If any two collide, all get a number."""
    stems = [
        page_stem(portable_stem(name), number, pages)
        for name, pages in files
        for number in range(1, pages + 1)
    ]
    if len(set(map(folded, stems))) == len(stems):
        return stems
    return [f"{number:04d}-{stem}" for number, stem in enumerate(stems, 1)]
