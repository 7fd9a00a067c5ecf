"""What an operator looks at. Each function runs in a page process, so a bad page can't harm the server."""

import io

import cv2
import numpy as np
from PIL import Image

from inkwise import overrides
from inkwise.formats.images import encode_png
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.overrides.boxes import with_boxes
from inkwise.pipeline import with_reading
from inkwise.render.canvas import align
from inkwise_app.review.choice import Look
from inkwise_app.review.open_page import OpenPage
from inkwise_app.review.reviewed_page import ReviewedPage

_THUMBNAIL_SIDE = 480
_ORIGINAL_SIDE = 8000  # beyond this a browser gains nothing but trouble
_ADDED_INK = (0, 150, 60)


def report(page: ReviewedPage) -> bytes:
    return page.result().report.model_dump_json().encode()


def image(page: ReviewedPage) -> bytes:
    result = page.result()
    return encode_png(result.image, result.report)


def thumbnail(page: ReviewedPage) -> bytes:
    return _picture(page.result().image, _THUMBNAIL_SIDE, "PNG")


def original(page: ReviewedPage) -> bytes:
    aligned = align(page.scan().pixels, page.result().report.recipe)
    return _picture(aligned, _ORIGINAL_SIDE, "JPEG", quality=90)


def whole_scan(page: ReviewedPage) -> bytes:
    return _picture(page.scan().pixels, _ORIGINAL_SIDE, "JPEG", quality=90)


def reading(page: ReviewedPage) -> bytes:
    read = with_reading(page.result(), page.options).report.reading
    assert read is not None
    return read.model_dump_json().encode()


def preview(page: ReviewedPage, look: Look) -> bytes:
    own = OpenPage(page)
    return encode_png(overrides.preview(own.scan, with_boxes(own.scan, *own.planned(look))), own.report)


def preview_original(page: ReviewedPage, look: Look) -> bytes:
    own = OpenPage(page)
    return _picture(align(own.scan.pixels, own.planned(look)[0]), _ORIGINAL_SIDE, "JPEG", quality=90)


def preview_restore(page: ReviewedPage, box: Box) -> bytes:
    picture = Image.fromarray(OpenPage(page).restoring(box)[1].view(np.uint8))
    picture.putpalette([0, 0, 0, *_ADDED_INK])
    picture.save(file := io.BytesIO(), "PNG", transparency=0)
    return file.getvalue()


def _picture(pixels: Array, longest_side: int, format: str, **settings: int) -> bytes:
    height, width = pixels.shape[:2]
    if (shrink := longest_side / max(height, width)) < 1:
        size = max(1, round(width * shrink)), max(1, round(height * shrink))
        pixels = cv2.resize(pixels, size, interpolation=cv2.INTER_AREA)
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, format, **settings)
    return file.getvalue()
