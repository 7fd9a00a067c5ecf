"""One page as the bytes of an image file."""

import io

from PIL import Image, PngImagePlugin

from inkwise.formats.page_file import PageFile
from inkwise.formats.software import SOFTWARE
from inkwise.formats.tiff import write_tiff
from inkwise.model.pixels import Bitmap
from inkwise.model.report import Report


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
