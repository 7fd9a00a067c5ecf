"""Tiny separator sheets."""

import numpy as np
import zxingcpp
from PIL import Image


def sheet(path, code=None, kind="QRCode", has_more=False):
    """A blank sheet, or one with a barcode. One that has more is 200 pixels wide, which is number 160."""
    page = Image.new("L", (200, 30 if code is None else 200), 255)
    if code is not None:
        drawn = zxingcpp.create_barcode(code, getattr(zxingcpp.BarcodeFormat, kind)).to_image(scale=2)
        page.paste(Image.fromarray(np.asarray(drawn)), (20, 20))
    if has_more:
        page.paste(0, (160, 170, 180, 180))
    path.parent.mkdir(parents=True, exist_ok=True)
    page.save(path, dpi=(300, 300))
