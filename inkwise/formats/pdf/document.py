"""Searchable PDF/A-2b. It holds no date, so the same pages give the same bytes."""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from pikepdf import Job, ObjectStreamMode, Pdf

from inkwise.formats.pdf.archival import declare_archival, description_of
from inkwise.formats.pdf.font import InvisibleFont
from inkwise.formats.pdf.navigation import carry_navigation, detach_links
from inkwise.formats.pdf.pages import add_page
from inkwise.formats.pdf.places import Places
from inkwise.formats.pdf.sources import Origin, append_pages, origins_of, passing_pages
from inkwise.formats.scan_source import DocumentPage
from inkwise.options import Options

VOLUME_BYTES = 32 << 20  # pikepdf builds in memory, so a longer document is joined from parts on disk


def write_pdf(file: BinaryIO, pages: Sequence[DocumentPage], options: Options, title: str) -> None:
    """Pages that came from a PDF keep what they had there. `title` serves if nothing else gives one."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="inkwise-pdf-")))
        origins = origins_of(pages, stack)
        links = detach_links(origins)
        passed, is_archival = passing_pages(origins, options)
        description = _description(origins, options, title)
        drawn = (page for place, page in enumerate(pages) if place not in passed)
        whole = _write_drawn_pages(folder, drawn, options, description)
        if origins:
            with Pdf.open(whole) if whole else Pdf.new() as pdf:
                _insert(pdf, passed, is_archival)
                carry_navigation(pdf, Places(pdf, origins, passed), links)
                declare_archival(pdf, description, is_archival)
                _save(pdf, whole := folder / "with-sources.pdf")
        assert whole is not None
        with whole.open("rb") as joined:
            shutil.copyfileobj(joined, file)


def _description(origins: Mapping[int, Origin], options: Options, title: str) -> dict[str, str]:
    """That of one source is the document's. Of several, none speaks for the whole."""
    sources = list({id(origin.pdf): origin.pdf for origin in origins.values()}.values())
    carried = description_of(sources[0]) if len(sources) == 1 else {}
    authors = "; ".join(value for key, value in options.metadata if key == "author")
    stated = {"dc:title": options.title or carried.get("dc:title") or title, "dc:creator": authors}
    return carried | {name: text for name, text in stated.items() if text}


def _write_drawn_pages(
    folder: Path, pages: Iterator[DocumentPage], options: Options, description: Mapping[str, str]
) -> Path | None:
    volumes: list[str] = []
    for first in pages:
        volumes.append(f"{folder}/{len(volumes)}.pdf")
        _write_volume(Path(volumes[-1]), chain([first], pages), options, description)
    if len(volumes) < 2:
        return Path(volumes[0]) if volumes else None
    # Unlike Pdf.pages.extend, a qpdf job streams the images from file to file.
    arguments = ["--deterministic-id", "--newline-before-endstream", "--decode-level=none"]
    Job(["qpdf", volumes[0], *arguments, "--pages", *volumes, "--", f"{folder}/whole.pdf"]).run()
    return folder / "whole.pdf"


def _write_volume(
    path: Path, pages: Iterator[DocumentPage], options: Options, description: Mapping[str, str]
) -> None:
    with Pdf.new() as pdf:
        font = InvisibleFont(pdf)
        held = 0
        for page in pages:
            held += add_page(pdf, page, options, font)
            if held >= VOLUME_BYTES:
                break
        font.finish()
        declare_archival(pdf, description)
        _save(pdf, path)


def _insert(pdf: Pdf, passed: Mapping[int, Origin], is_archival: bool) -> None:
    if not passed:
        return
    drawn = len(pdf.pages)
    append_pages(pdf, list(passed.values()), is_archival)
    for at, place in enumerate(passed, drawn):
        if at != place:
            page = pdf.pages[at]
            del pdf.pages[at]
            pdf.pages.insert(place, page)


def _save(pdf: Pdf, path: Path) -> None:
    pdf.save(path, min_version="1.7", deterministic_id=True, object_stream_mode=ObjectStreamMode.disable)
