"""Review's decoding and OCR. Each function runs in a page process, so a bad page can't harm the server."""

import io

import cv2
from PIL import Image

from inkwise import overrides
from inkwise.formats.images import encode_png
from inkwise.model.box import Box
from inkwise.model.errors import OptionError
from inkwise.model.page import Page
from inkwise.model.pixels import Array
from inkwise.model.report import Report
from inkwise.pipeline import with_reading
from inkwise.render.canvas import align
from inkwise_app.review.choice import Choice
from inkwise_app.review.cost import require_affordable
from inkwise_app.review.reviewed_page import ReviewedPage

_THUMBNAIL_SIDE = 480
_ORIGINAL_SIDE = 8000  # beyond this a browser gains nothing but trouble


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


def preview(page: ReviewedPage, choice: Choice) -> bytes:
    scan, current = page.scan(), page.result().report
    return encode_png(overrides.preview(scan, _plan(scan, current, choice)), current)


def accept(page: ReviewedPage, choice: Choice) -> bytes:
    scan, current = page.scan(), page.result().report
    return _stored(page, scan, current, _plan(scan, current, choice))


def restore(page: ReviewedPage, box: Box) -> bytes:
    scan, current = page.scan(), page.result().report
    if box not in current.lost:  # it may belong to another version of the page
        raise OptionError(f"box: the report's `lost` doesn't list {list(box)}: fetch the report again")
    return _stored(page, scan, current, overrides.restored_plan(scan, current, box))


def undo(page: ReviewedPage) -> bytes:
    page.clear_override()
    return report(page)


def _stored(page: ReviewedPage, scan: Page, current: Report, plan: str) -> bytes:
    result = overrides.override(scan, page.options, current, plan)
    page.set_override(result)
    return result.report.model_dump_json().encode()


def _plan(scan: Page, report: Report, choice: Choice) -> str:
    require_affordable(choice.recipe, report)
    plan = overrides.adjusted_plan(report, choice.recipe, choice.weight)
    if choice.corners:
        plan = overrides.recropped_plan(scan, plan, choice.corners)
    return overrides.turned_plan(scan, plan, choice.turn)


def _picture(pixels: Array, longest_side: int, format: str, **settings: int) -> bytes:
    height, width = pixels.shape[:2]
    if (shrink := longest_side / max(height, width)) < 1:
        size = max(1, round(width * shrink)), max(1, round(height * shrink))
        pixels = cv2.resize(pixels, size, interpolation=cv2.INTER_AREA)
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, format, **settings)
    return file.getvalue()
