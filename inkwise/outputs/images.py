"""One page as the bytes of an image file."""

import io

from PIL import Image

from inkwise.geometry import Bitmap
from inkwise.outputs.report import Report
from inkwise.outputs.tiff import write_tiff

FORMAT_OF_SUFFIX = {".tif": "tiff", ".tiff": "tiff", ".png": "png", ".pdf": "pdf"}


def encode_tiff(image: Bitmap, report: Report) -> bytes:
    file = io.BytesIO()
    write_tiff(file, [(image, report)])
    return file.getvalue()


def encode_png(image: Bitmap, report: Report) -> bytes:
    file = io.BytesIO()
    Image.fromarray(image != 0).save(file, "PNG", dpi=(report.dpi, report.dpi))
    return file.getvalue()
