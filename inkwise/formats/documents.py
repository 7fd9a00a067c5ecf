"""Pages joined into one PDF or one TIFF, with one page decoded at a time."""

import io
from collections.abc import Sequence
from typing import BinaryIO

from inkwise.formats.page_file import PageFile
from inkwise.formats.pdf.document import write_pdf
from inkwise.formats.scan_source import DocumentPage
from inkwise.formats.tiff import write_tiff
from inkwise.options import Options


def join_tiff(file: BinaryIO, pages: Sequence[DocumentPage], _options: Options, _title: str) -> None:
    write_tiff(file, (page.load() for page in pages), len(pages))


def pdf_file(page: PageFile) -> bytes:
    file = io.BytesIO()
    write_pdf(file, [page], page.options, page.report.source)
    return file.getvalue()
