"""Finds and decodes barcodes and QR codes, with zxing-cpp."""

import numpy as np
import zxingcpp

from inkwise.imaging.colour import to_grey
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.report import Barcode

# The kinds found on paperwork. The others cost time, and some are short enough to be read into any texture.
_FORMATS = zxingcpp.barcode_formats_from_str(
    "QRCode,DataMatrix,PDF417,AztecCode,Code128,Code39,Code93,Codabar,ITF,EANUPC,DataBar"
)


def find_barcodes(pixels: Array) -> list[Barcode]:
    """The codes that decode on a grey or RGB page, upright or sideways, from the top down."""
    grey = np.ascontiguousarray(to_grey(pixels))
    is_negative = bool(np.median(grey[::16, ::16]) < 128)
    codes = [
        Barcode(text=code.text, format=code.format.name, box=_box(code.position).intersection(Box.of(grey)))
        for code in zxingcpp.read_barcodes(grey, _FORMATS, try_invert=is_negative)
    ]
    return sorted(codes, key=lambda code: (code.box.y, code.box.x))


def _box(position: zxingcpp.Position) -> Box:
    corners = position.top_left, position.top_right, position.bottom_right, position.bottom_left
    xs, ys = [corner.x for corner in corners], [corner.y for corner in corners]
    return Box.between(min(xs), min(ys), max(xs) + 1, max(ys) + 1)
