"""The library's entry points."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from PIL import Image

from inkwise.decode.arrays import page_from_image
from inkwise.decode.reader import count_pages, read_page
from inkwise.formats.page_file import ScanSource
from inkwise.imaging.colour import to_grey
from inkwise.model.box import Box
from inkwise.model.errors import InputError, OptionError
from inkwise.model.page import Page
from inkwise.model.pixels import Array
from inkwise.model.report import BinarizedPage
from inkwise.model.sampling import DPI_SAMPLES, spread_indices
from inkwise.ocr.word_lists import read_word_list
from inkwise.options import Options
from inkwise.pipeline import binarize_page, binarize_parts
from inkwise.prepare.resolution import guess_dpi
from inkwise.render.detectors import cluster_detector, smear_detector
from inkwise.result import Result
from inkwise.search.uniform import choose_language

Source = str | os.PathLike[str] | bytes | Image.Image | Array
_Given = Path | bytes | Image.Image | Array


def binarize(source: Source, options: Options | None = None, *, threads: int = 0, **changes: Any) -> Result:
    """One page: a path, a file's bytes, a PIL image or a NumPy array (grey or RGB).

    Any field of `Options` can be a keyword; `words` also takes the path of a word list.
    `threads` defaults to every core, and does not change the result.
    """
    given = _settled(source)
    page, merged = _only_page(given), _merged(options, changes)
    return _result(binarize_page(page, merged, threads or _cores()), page, given, merged)


def binarize_pages(
    source: Source, options: Options | None = None, *, threads: int = 0, **changes: Any
) -> Iterator[Result]:
    """Like `binarize`, for each page of a multi-page TIFF or PDF in turn, and of a split spread."""
    merged, given = _merged(options, changes), _settled(source)
    count, pages = _pages(given, merged)
    if count > 1 and merged.lang == "auto" and isinstance(given, Path | bytes):
        merged = merged.usually_in(choose_language(_samples(given, count), merged))
    return (
        _result(part, page, given, merged)
        for page in pages
        for part in binarize_parts(page, merged, threads or _cores())
    )


def find_text(source: Source, detector: str = "smear") -> list[Box]:
    """The text boxes that one of Wu and Manmatha's detectors finds: `smear` or `cluster`."""
    detectors = {"smear": smear_detector.detect, "cluster": cluster_detector.detect}
    if detector not in detectors:
        raise OptionError(f"{detector!r} is no detector: use {' or '.join(detectors)}")
    return detectors[detector](to_grey(_only_page(_settled(source)).pixels))


def _result(made: BinarizedPage, page: Page, source: _Given, options: Options) -> Result:
    if isinstance(source, Path | bytes):
        scan = ScanSource(source, page.number - 1)
    else:  # the caller may draw on its array before saving
        scan = ScanSource(held=None if options.pdf_image == "bilevel" else page.pixels.copy())
    return Result(*made, options, scan)


def _settled(source: Source) -> _Given:
    """A file as bytes or as an absolute path, which a later change of directory doesn't affect."""
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    return Path(source).absolute() if isinstance(source, str | os.PathLike) else source


def _samples(file: Path | bytes, count: int, most: int = 3) -> Iterator[Page]:
    for index in spread_indices(count, most):
        with suppress(InputError):  # that page will fail in its own turn
            yield read_page(file, index)


def _only_page(source: _Given) -> Page:
    count, pages = _pages(source, Options())
    if count > 1:
        raise InputError(f"the file has {count} pages: call binarize_pages, which gives them all")
    return next(iter(pages))


def _pages(source: _Given, options: Options) -> tuple[int, Iterable[Page]]:
    if not isinstance(source, Path | bytes):
        return 1, [page_from_image(source)]
    count = count_pages(source)
    return count, _guessed_alike(source, count, options)


def _guessed_alike(file: Path | bytes, count: int, options: Options) -> Iterator[Page]:
    guesses = None
    for page in (read_page(file, index) for index in range(count)):
        if guesses is None and count > 1 and not page.states_its_dpi:
            guesses = guess_dpi(_samples(file, count, DPI_SAMPLES), options)
        yield page.guessed_by(guesses or ())


def _merged(options: Options | None, changes: dict[str, Any]) -> Options:
    if isinstance(changes.get("words"), str | os.PathLike):
        changes["words"] = read_word_list(changes["words"])
    return Options.parse(**{**(options.model_dump() if options else {}), **changes})


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
