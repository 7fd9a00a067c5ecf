"""One-bit text over JPEG patches, which hold the pictures and whatever is in colour."""

import cv2
import numpy as np

from inkwise.analysis.regions import find_regions
from inkwise.formats.pdf.images import Layer, jpeg_image, page_image, stencil_image
from inkwise.imaging.coloured_ink import coloured_ink
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Bitmap
from inkwise.model.report import Report
from inkwise.render.canvas import align, whiten_erased
from inkwise.render.recipe import Plan
from inkwise.render.steps.borders import whiten_outside
from inkwise.render.syntax import parse_plan

_PICTURE_DPI, _INK_DPI = 200, 300  # the finest that each is stored at
_QUALITY = 70
_COLOURED_PANEL = 0.3  # the share of a dark panel from which it is shown as it is
_PATCH_GAP = 0.25  # inches; colour that lies closer shares one JPEG


def mixed_layers(scan: Array, bitmap: Bitmap, report: Report, quality: int | None) -> list[Layer]:
    """The page's layers, lowest first. With no picture and no colour, that is the bitmap alone."""
    plan, frame = parse_plan(report.recipe), Box.of(bitmap)
    page, dpi = whiten_erased(align(scan, plan), plan), report.dpi / report.scale
    # Only the default search looks for pictures.
    pictures = [box.scaled(1 / report.scale) for box in report.pictures]
    pictures = pictures if report.search == "auto" else [*pictures, *find_regions(page).pictures()]
    ink, layers = bitmap.copy(), []
    if page.ndim == 3 and plan.base.grey != "black" and not plan.base.invert:
        colour, is_black, whitened = coloured_ink(page, dpi)
        pictures += _coloured_panels(plan, colour)
        _keep_to_the_paper(colour, plan, pictures)
        is_replaced = cv2.resize(
            (colour & ~is_black).view(np.uint8), frame[2:], interpolation=cv2.INTER_NEAREST
        )
        ink[is_replaced > 0] = 255
        whitened[~colour] = 255
        layers += [
            _patch(whitened, box, _INK_DPI / dpi, report.scale, quality) for box in _patches(colour, dpi)
        ]
    for box in (picture.intersection(Box.of(page)) for picture in pictures):
        if box.area:
            layers.append(
                _patch(
                    255 - page if plan.base.invert else page, box, _PICTURE_DPI / dpi, report.scale, quality
                )
            )
            ink[box.scaled(report.scale).slices] = 255
    return [*layers, (stencil_image(ink) if layers else page_image(bitmap)).over(frame)]


def _panels(plan: Plan) -> list[Box]:
    return [box for zone in plan.zones if zone.recipe.invert for box in zone.boxes]


def _coloured_panels(plan: Plan, colour: Array) -> list[Box]:
    return [box for box in _panels(plan) if colour[box.slices].sum() > _COLOURED_PANEL * box.area]


def _keep_to_the_paper(colour: Array, plan: Plan, pictures: list[Box]) -> None:
    for box in (*_panels(plan), *pictures):
        colour[box.slices] = False
    if plan.base.sheet:
        colour &= whiten_outside(np.zeros(colour.shape, np.uint8), plan.base.sheet, 1) == 0


def _patches(colour: Array, dpi: float) -> list[Box]:
    """Boxes around the colour. They never overlap, since each patch is opaque."""
    gap = max(1, round(_PATCH_GAP * dpi))
    rows = cv2.dilate(colour.view(np.uint8).max(axis=1, keepdims=True), np.ones((gap, 1), np.uint8)).ravel()
    edges = np.flatnonzero(np.diff(np.pad(rows, 1).astype(int))).tolist()
    bands = zip(edges[::2], edges[1::2], strict=True)
    return [Box(*cv2.boundingRect(colour[top:bottom].view(np.uint8))).moved(0, top) for top, bottom in bands]


def _patch(page: Array, box: Box, most_scale: float, scale: float, quality: int | None) -> Layer:
    pixels = page[box.slices]
    if most_scale < 1:
        size = (max(1, round(side * most_scale)) for side in box[2:])
        pixels = cv2.resize(pixels, tuple(size), interpolation=cv2.INTER_AREA)
    return jpeg_image(pixels, quality=quality or _QUALITY, optimize=True).over(box.scaled(scale))
