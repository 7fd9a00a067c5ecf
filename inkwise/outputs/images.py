"""One page as the bytes of an image file."""

import io

from PIL import Image, PngImagePlugin

from inkwise.geometry import Bitmap
from inkwise.outputs.report import Report
from inkwise.outputs.tiff import SOFTWARE, write_tiff


def encode_tiff(image: Bitmap, report: Report) -> bytes:
    file = io.BytesIO()
    write_tiff(file, [(image, report)])
    return file.getvalue()


def encode_png(image: Bitmap, report: Report) -> bytes:
    file = io.BytesIO()
    about = PngImagePlugin.PngInfo()
    about.add_text("Software", SOFTWARE)
    Image.fromarray(image != 0).save(file, "PNG", dpi=(report.dpi, report.dpi), pnginfo=about)
    return file.getvalue()
