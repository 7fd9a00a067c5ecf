"""The scan itself as a page's image. A JPEG stays one, so that it doesn't swell."""

import io

import numpy as np
from PIL import Image, JpegImagePlugin

from inkwise.decode.arrays import as_shown
from inkwise.formats.pdf.images import LONGEST_JPEG_SIDE, Layer, jpeg_image, page_image
from inkwise.geometry.transform import Transform
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.report import Report
from inkwise.render.canvas import align, whiten_erased
from inkwise.render.syntax import parse_plan

_ORIENTATIONS = range(1, 9)
_DECODERS_DIFFER = 1.0  # grey levels, on average
_MOST_AT_A_SEAM = 64  # where two strips meet, whose colours were smoothed apart


def original_layer(scan: Array, jpeg: bytes | None, report: Report, quality: int | None) -> Layer:
    """The scan as a layer. `jpeg` is its stored JPEG, which `quality` replaces only by a smaller one."""
    if quality is None:
        return _as_stored(scan, jpeg, report)
    plan = parse_plan(report.recipe)
    layer = page_image(whiten_erased(align(scan, plan), plan), quality).over(
        Box(0, 0, report.width, report.height)
    )
    choices = [_as_stored(scan, jpeg, report), layer] if jpeg else [layer]
    return min(choices, key=lambda choice: len(choice.image.content))


def _as_stored(scan: Array, jpeg: bytes | None, report: Report) -> Layer:
    """The scan at its own quality. Its JPEG is kept byte for byte if a matrix can put it in place."""
    plan, frame = parse_plan(report.recipe), Box(0, 0, report.width, report.height)
    base, stored = plan.base, _opened(jpeg)
    corners = None if plan.erased else _affine_corners(base.transform(Box.of(scan)), Box.of(scan))
    if stored and corners is not None:
        pixels = np.asarray(stored)
        for orientation in _ORIENTATIONS:
            if _is_same(as_shown(pixels, orientation), scan):
                numbers = as_shown(np.arange(4).reshape(2, 2), orientation).ravel()
                return Layer(jpeg_image(pixels, jpeg), corners[np.argsort(numbers)[:3]])
    aligned = whiten_erased(base.alignment(Box.of(scan)).pixels(scan), plan)
    if stored and max(aligned.shape) <= LONGEST_JPEG_SIDE:
        sampling = JpegImagePlugin.get_sampling(stored)
        return jpeg_image(aligned, qtables=stored.quantization, subsampling=sampling).over(frame)
    return page_image(aligned).over(frame)


def _opened(jpeg: bytes | None) -> JpegImagePlugin.JpegImageFile | None:
    try:
        image = JpegImagePlugin.JpegImageFile(io.BytesIO(jpeg or b""))
        image.load()
    except (OSError, SyntaxError, Image.DecompressionBombError):
        return None
    return image if image.mode in ("L", "RGB") else None


def _affine_corners(transform: Transform, scan: Box) -> Array | None:
    """Where the scan's corners land, in reading order. None if it is bent, or would hide a cropped part."""
    shares = np.array([(x, y) for y in np.linspace(0, 1, 9) for x in np.linspace(0, 1, 9)])
    landed = transform.points(shares * (scan.w, scan.h))
    corners = landed[[0, 8, -9, -1]]
    flat = corners[0] + shares @ (corners[1:3] - corners[0])
    is_whole = (corners > -1).all() and (corners < np.add(transform.frame[2:], 1)).all()
    return corners if is_whole and np.abs(landed - flat).max() < 1 else None


def _is_same(stored: Array, scan: Array) -> bool:
    if stored.shape[:2] != scan.shape[:2]:
        return False
    # A small mark that was drawn over the picture, as a signature is in a PDF, shows only in the largest.
    differences = np.abs(np.atleast_3d(stored).astype(np.int16) - np.atleast_3d(scan))
    return bool(differences.mean() <= _DECODERS_DIFFER and differences.max() <= _MOST_AT_A_SEAM)
