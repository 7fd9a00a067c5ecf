"""Reports a scan's barcodes, and whether it is a separator sheet between two documents."""

from collections.abc import Sequence

import cv2
import numpy as np

from inkwise.analysis.barcodes import find_barcodes
from inkwise.analysis.blank import is_unmarked
from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components
from inkwise.imaging.histogram import histogram, otsu_level
from inkwise.model.box import Box
from inkwise.model.page import Page
from inkwise.model.pixels import Array
from inkwise.model.report import Barcode, Report
from inkwise.options import Options
from inkwise.render.syntax import parse_plan

_JPEG_BLOCK = 16  # within which black bars discolour a coloured sheet
_FAINTEST_FRINGE = 20  # of 255; whatever is darker there is a mark


def with_barcodes(
    report: Report, page: Page, options: Options, known: Sequence[Barcode] | None = None
) -> Report:
    """The report with its barcodes and its `separator` flag. `known` are the codes, if already decoded.

    The whole scan is judged, so both pages of a spread are separators or neither is.
    """
    found = find_barcodes(page.pixels) if known is None else known
    flags = (*report.flags, "separator") if _is_separator(page.pixels, found, options) else report.flags
    return report.model_copy(update={"barcodes": _on_the_result(found, report, page), "flags": flags})


def _on_the_result(codes: Sequence[Barcode], report: Report, page: Page) -> tuple[Barcode, ...]:
    """Moves the codes to the result. One that was cropped off gets an empty box, unless it was split off."""
    if not codes:
        return ()
    transform = parse_plan(report.recipe).base.transform(Box.of(page.pixels))
    frame = Box(0, 0, report.width, report.height)
    moved = (code.model_copy(update={"box": transform.box(code.box).intersection(frame)}) for code in codes)
    return tuple(code for code in moved if code.box.area or not report.part)


def _is_separator(pixels: Array, codes: Sequence[Barcode], options: Options) -> bool:
    if options.separate == "barcode" and codes:
        pixels = pixels.copy()
        for code in codes:
            _paint_out(pixels, code.box)
        return is_unmarked(pixels)
    return options.separate == "blank" and is_unmarked(pixels)


def _paint_out(pixels: Array, box: Box) -> None:
    """Covers a code with paper, including its bars outside `box`, which holds only the rows that decoded."""
    reach = max(box.w, box.h)
    window = box.grown(reach, reach).intersection(Box.of(pixels))
    near = pixels[window.slices]
    grey = to_grey(near)
    is_dark = grey <= otsu_level(histogram(grey))
    inside = np.zeros(grey.shape, np.uint8)
    inside[box.moved(-window.x, -window.y).slices] = 1
    shapes = Components(is_dark.view(np.uint8))
    code = inside | (shapes.mask(shapes.overlap(inside) > 0) > 0)
    # Wide enough for the scanner's blur, and too narrow to hide a word.
    painted = _grown(code, max(4, round(pixels.shape[0] / 400)))
    fringe = _grown(painted, _JPEG_BLOCK)
    around = (fringe > painted) & ~is_dark
    if around.any():
        is_paper = grey > np.median(grey[around]) - _FAINTEST_FRINGE
        near[(painted > 0) | (around & is_paper)] = np.median(near[around], axis=0)


def _grown(mask: Array, pixels: int) -> Array:
    return cv2.dilate(mask, np.ones((2 * pixels + 1,) * 2, np.uint8))
