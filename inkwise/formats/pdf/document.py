"""Searchable PDF/A-2b. It holds no date, so the same pages give the same bytes."""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from pikepdf import Dictionary, Job, Name, ObjectStreamMode, Pdf

from inkwise.formats.page_file import DocumentPage
from inkwise.formats.pdf.archival import Description, declare_archival, description_of
from inkwise.formats.pdf.comments import carry_comments
from inkwise.formats.pdf.font import InvisibleFont
from inkwise.formats.pdf.losses import losses
from inkwise.formats.pdf.navigation import carry_navigation
from inkwise.formats.pdf.pages import add_page
from inkwise.formats.pdf.passed_pages import lay_over, turn_as_planned
from inkwise.formats.pdf.places import Places
from inkwise.formats.pdf.sources import Origin, append_pages, origins_of, passing_pages
from inkwise.model.reading import Reading
from inkwise.options import Options

VOLUME_BYTES = 32 << 20  # pikepdf builds in memory, so a longer document is joined from parts on disk


def write_pdf(file: BinaryIO, pages: Sequence[DocumentPage], options: Options, title: str) -> list[str]:
    """Writes the PDF, and returns what it lacks of its source PDFs. `title` is a default."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="inkwise-pdf-")))
        origins = origins_of(pages, stack)
        passed, is_archival = passing_pages(origins, options)
        description = _description(origins, options, title)
        drawn = (page for place, page in enumerate(pages) if place not in passed)
        whole = _write_drawn_pages(folder, drawn, options, description)
        shown = origins
        if origins:
            with Pdf.open(whole) if whole else Pdf.new() as pdf:
                _insert(pdf, passed, is_archival)
                places = Places(pdf, origins, passed)
                places.origins = shown = {place: places.without_erased(place) for place in origins}
                _complete_passed_pages(pdf, places, pages)
                carry_navigation(pdf, places)
                carry_comments(pdf, places)
                declare_archival(pdf, description, is_archival)
                _save(pdf, whole := folder / "with-sources.pdf", options)
        assert whole is not None
        with whole.open("rb") as joined:
            shutil.copyfileobj(joined, file)
        return losses(origins, shown, passed, is_archival)


def _description(origins: Mapping[int, Origin], options: Options, title: str) -> Description:
    """The document's metadata: that of its source if there is only one, and then the options'."""
    sources = list({id(origin.pdf): origin.pdf for origin in origins.values()}.values())
    carried = description_of(sources[0]) if len(sources) == 1 else {}
    stated = {
        name: "; ".join(value for key, value in options.metadata if key == wanted)
        for wanted, name in (("author", "dc:creator"), ("rights", "dc:rights"))
    }
    stated["dc:title"] = options.title or str(carried.get("dc:title", title))
    return carried | {name: text for name, text in stated.items() if text}


def _complete_passed_pages(pdf: Pdf, places: Places, pages: Sequence[DocumentPage]) -> None:
    font = None
    for place in places.passed:
        report = pages[place].load_report()
        turn_as_planned(places.pages[place], report)
        words = (report.reading or Reading()).without(lambda word: word.font is not None)
        if words.lines:  # OCR found them in its images
            font = font or InvisibleFont(pdf)
            lay_over(pdf, places.pages[place], words, report, font)
    if font:
        font.finish()


def _write_drawn_pages(
    folder: Path, pages: Iterator[DocumentPage], options: Options, description: Description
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
    path: Path, pages: Iterator[DocumentPage], options: Options, description: Description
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
        _save(pdf, path, options)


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


def _save(pdf: Pdf, path: Path, options: Options) -> None:
    if options.page_order == "rtl":
        pdf.Root.ViewerPreferences = pdf.Root.get("/ViewerPreferences", Dictionary())
        pdf.Root.ViewerPreferences.Direction = Name.R2L
    pdf.save(path, min_version="1.7", deterministic_id=True, object_stream_mode=ObjectStreamMode.disable)
