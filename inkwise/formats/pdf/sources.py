"""The PDFs that a document's pages came from, and which of their pages pass through as they are."""

import io
import warnings
from collections.abc import Sequence
from contextlib import ExitStack
from itertools import groupby
from typing import Any, NamedTuple

import pikepdf
from pikepdf import Array, Dictionary, Name, Pdf

from inkwise.decode import signatures
from inkwise.formats.page_file import DocumentPage, Master, open_master
from inkwise.formats.pdf.archival import conforms
from inkwise.model.report import Report
from inkwise.options import Options
from inkwise.reading.own_text import may_pass_through

# What a malformed part of a PDF raises. That one part is then skipped.
BROKEN = (pikepdf.PdfError, AttributeError, KeyError, IndexError, TypeError, ValueError)

_MOST_OPEN_FILES = 200
_UNSEEN = 2 | 32  # an annotation's flags Hidden and NoView


class Origin(NamedTuple):
    """The source PDF's page that a page of the document came from."""

    pdf: Pdf
    page_index: int
    report: Report  # without its text
    links: Sequence[Any]
    comments: Sequence[Any]  # the annotations that its image lacks
    face: Sequence[Any]  # those that are drawn in its image

    @property
    def annotations(self) -> list[Any]:
        return [*self.links, *self.comments, *self.face]

    @property
    def key(self) -> tuple[int, int]:
        return id(self.pdf), self.page_index


def origins_of(pages: Sequence[DocumentPage], stack: ExitStack) -> dict[int, Origin]:
    """The origin of each page that came from a PDF, by its place in the document from 0."""
    opened: dict[Master, Pdf | None] = {}
    origins, annotations = {}, {}
    for place, page in enumerate(pages):
        master, index, _ = page.scan
        if master is not None and master not in opened:
            opened[master] = _opened(master, stack, len(opened) >= _MOST_OPEN_FILES)
        if master is not None and (pdf := opened[master]) is not None and index < len(pdf.pages):
            report = page.load_report().model_copy(update={"reading": None, "trials": (), "comparison": None})
            if (master, index) not in annotations:
                annotations[master, index] = _take_annotations(pdf.pages[index].obj, report)
            origins[place] = Origin(pdf, index, report, *annotations[master, index])
    return origins


def _take_annotations(page: Any, report: Report) -> tuple[list[Any], list[Any], list[Any]]:
    """Splits the annotations into links, comments and the rest. Only the rest stay on the page."""
    links, comments, face = [], [], []
    for place, note in enumerate(page.Annots if isinstance(page.get("/Annots"), Array) else ()):
        if not isinstance(note, Dictionary) or note.get("/Subtype") == Name.Popup:
            continue
        if note.get("/Subtype") == Name.Link:
            links.append(note)
        elif report.pdf and place in report.pdf.comments:
            comments.append(note)
        else:
            face.append(note)
            for key in {"/Popup", "/IRT"} & note.keys():
                del note[key]
    if "/Annots" in page:
        page.Annots = Array(face)
    return links, comments, [note for note in face if not (note.get_int("/F") or 0) & _UNSEEN]


def _opened(master: Master, stack: ExitStack, is_one_of_many: bool) -> Pdf | None:
    try:
        with open_master(master) as file:
            if not signatures.is_pdf(file.read(1024)):
                return None
            if isinstance(master, bytes) or is_one_of_many:  # there is a limit to open files
                file.seek(0)
                return stack.enter_context(pikepdf.open(io.BytesIO(file.read())))
        return stack.enter_context(pikepdf.open(master))
    except (FileNotFoundError, pikepdf.PdfError):
        return None  # the pages are whole without it


def passing_pages(origins: dict[int, Origin], options: Options) -> tuple[dict[int, Origin], bool]:
    """The typeset pages that go in untouched, and whether the document is PDF/A with them."""
    typeset = {place: origin for place, origin in origins.items() if may_pass_through(origin.report, options)}
    if not typeset:
        return {}, True
    for origin in typeset.values():  # its resources may hold every other page's scan
        origin.pdf.pages[origin.page_index].remove_unreferenced_resources()
    if _is_archival(list(typeset.values())):
        return typeset, True
    if options.pdf_pages == "keep":
        return typeset, False
    sound = {place: origin for place, origin in typeset.items() if _is_archival([origin])}
    return sound if sound and _is_archival(list(sound.values())) else {}, True


def append_pages(pdf: Pdf, origins: Sequence[Origin], is_archival: bool) -> None:
    from pikepdf import pdfa  # slow to import

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pikepdf.PageCopyWarning)
        for _, group in groupby(origins, key=lambda origin: id(origin.pdf)):
            together = list(group)
            pdf.add_pages_from(together[0].pdf, [origin.page_index for origin in together], outlines="ignore")
    if is_archival:
        pdfa.repair_annotation_flags(pdf)


def _is_archival(origins: Sequence[Origin]) -> bool:
    with Pdf.new() as trial:
        append_pages(trial, origins, is_archival=True)
        return conforms(trial)
