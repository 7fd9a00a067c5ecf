"""Stored pages joined into one PDF or one TIFF, with one page decoded at a time."""

from collections.abc import Sequence
from typing import BinaryIO, Literal

from inkwise.formats.pdf.document import write_pdf
from inkwise.formats.pdf.images import PdfImage, bilevel_image, scan_image
from inkwise.formats.stored import StoredPage
from inkwise.formats.tiff import write_tiff
from inkwise.model.report import Report

PdfImageChoice = Literal["bilevel", "original", "auto"]


def write_document(
    file: BinaryIO,
    pages: Sequence[StoredPage],
    format: Literal["pdf", "tiff"],
    pdf_image: PdfImageChoice = "bilevel",
    title: str = "",
) -> None:
    if format == "tiff":
        write_tiff(file, (page.load() for page in pages), len(pages))
    else:
        write_pdf(file, (_pdf_page(page, pdf_image) for page in pages), title)


def _pdf_page(page: StoredPage, choice: PdfImageChoice) -> tuple[PdfImage, Report]:
    image, report = page.load()
    if choice == "original" or (choice == "auto" and "has_picture" in report.flags):
        return scan_image(page.source, page.page_index, report.recipe), report
    return bilevel_image(image), report
