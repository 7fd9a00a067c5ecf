"""Pages as TIFF and PNG files."""

import io
from collections.abc import Sequence
from typing import BinaryIO

from PIL import Image, PngImagePlugin

from inkwise.formats.page_file import DocumentPage, PageFile
from inkwise.formats.registry import SOFTWARE
from inkwise.formats.tiff import write_tiff
from inkwise.model.pixels import Bitmap
from inkwise.model.report import Report
from inkwise.options import Options


def tiff_file(page: PageFile) -> bytes:
    return encode_tiff(page.image, page.report)


def png_file(page: PageFile) -> bytes:
    return encode_png(page.image, page.report)


def encode_tiff(image: Bitmap, report: Report) -> bytes:
    file = io.BytesIO()
    write_tiff(file, [(image, report)])
    return file.getvalue()


def encode_png(image: Bitmap, report: Report) -> bytes:
    file = io.BytesIO()
    about = PngImagePlugin.PngInfo()
    about.add_text("Software", SOFTWARE)
    Image.fromarray(image if report.is_toned else image != 0).save(
        file, "PNG", dpi=(report.dpi, report.dpi), pnginfo=about
    )
    return file.getvalue()


def join_tiff(file: BinaryIO, pages: Sequence[DocumentPage], _options: Options, _title: str) -> None:
    write_tiff(file, (page.load() for page in pages), len(pages))
