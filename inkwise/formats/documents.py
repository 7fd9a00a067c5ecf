"""Stored pages joined into one PDF or one TIFF, with one page decoded at a time."""

import io
from collections.abc import Sequence
from typing import BinaryIO

from inkwise.formats.page_file import PageFile
from inkwise.formats.pdf.document import write_pdf
from inkwise.formats.pdf.images import PdfImage, bilevel_image, scan_image
from inkwise.formats.stored import StoredPage
from inkwise.formats.tiff import write_tiff
from inkwise.model.report import Report
from inkwise.options import Options


def join_tiff(file: BinaryIO, pages: Sequence[StoredPage], _options: Options, _title: str) -> None:
    write_tiff(file, (page.load() for page in pages), len(pages))


def join_pdf(file: BinaryIO, pages: Sequence[StoredPage], options: Options, title: str) -> None:
    write_pdf(file, (_pdf_page(page, options.pdf_image) for page in pages), title)


def pdf_file(page: PageFile) -> bytes:
    file = io.BytesIO()
    write_pdf(file, [(bilevel_image(page.image), page.report)], page.report.source)
    return file.getvalue()


def _pdf_page(page: StoredPage, choice: str) -> tuple[PdfImage, Report]:
    image, report = page.load()
    if choice == "original" or (choice == "auto" and "has_picture" in report.flags):
        return scan_image(page.source, page.page_index, report), report
    return bilevel_image(image), report
