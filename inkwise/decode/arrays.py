"""Pages from pixels that are already in memory."""

import os
from pathlib import Path

import cv2
import numpy as np
from PIL import Image
from PIL.ExifTags import Base

from inkwise.decode.damage import decoding
from inkwise.decode.samples import plain_pixels, samples_of
from inkwise.decode.tags import Resolution, Tags, exif_of, tags_of
from inkwise.model.errors import InputError
from inkwise.model.limits import Limits
from inkwise.model.page import Page, printable_name
from inkwise.model.pixels import Array

# For each EXIF orientation: swap the axes, then step through the rows and the columns this way.
_ORIENTATIONS = {
    2: (False, 1, -1),
    3: (False, -1, -1),
    4: (False, -1, 1),
    5: (True, 1, 1),
    6: (True, 1, -1),
    7: (True, -1, -1),
    8: (True, -1, 1),
}
_SQUARE_ENOUGH = 1.01
_MOST_OBLONG = 4.5  # a superfine fax is 2 to 1; far past that, the tags are wrong


def page_from_image(image: Image.Image | Array) -> Page:
    """A Page from a PIL image, or from an array that is grey, RGB or RGBA, of any depth."""
    if isinstance(image, Image.Image):
        path = getattr(image, "filename", "")
        vars(image)["filename"] = ""  # given a path, Pillow maps the file and garbles a TIFF that is turned
        try:
            with decoding():
                return page_from_pil(image, printable_name(Path(os.fsdecode(path)).name))
        finally:
            vars(image)["filename"] = path
    if not isinstance(image, np.ndarray):
        raise InputError(f"a {type(image).__name__} is no page; give a path, bytes, a PIL image or an array")
    if not (image.ndim == 2 or (image.ndim == 3 and image.shape[2] <= 4)) or image.dtype.kind not in "buif":
        raise InputError(
            f"an array of {image.dtype} with shape {image.shape} is not an image; "
            "give numbers as height x width, or height x width x 3 (RGB) or 4 (RGBA)"
        )
    Limits().check_size(image.shape[1], image.shape[0])
    is_mask = image.size and image.dtype == np.uint8 and image.max() == 1
    return page_from_samples(image.astype(bool) if is_mask else image, Tags(), "")


def page_from_pil(image: Image.Image, name: str) -> Page:
    Limits().check_size(*image.size)
    tags = tags_of(image)  # before the pixels: on loading a TIFF, Pillow turns it and drops the tag
    samples = samples_of(image)
    return page_from_samples(as_shown(samples, exif_of(image).get(Base.Orientation)), tags, name)


def as_shown(samples: Array, orientation: object) -> Array:
    if not isinstance(orientation, int) or orientation not in _ORIENTATIONS:
        return samples
    swap, rows, columns = _ORIENTATIONS[orientation]
    return (samples.swapaxes(0, 1) if swap else samples)[::rows, ::columns]


def page_from_samples(samples: Array, tags: Tags, name: str) -> Page:
    if not samples.size:
        raise InputError("the image is empty: it has no pixels")
    pixels, dpi = _with_square_pixels(plain_pixels(samples), tags.resolution)
    oblong_size = None if pixels.shape[:2] == samples.shape[:2] else (samples.shape[1], samples.shape[0])
    return Page(pixels, dpi, name, tags.scanner, oblong_size=oblong_size)


def _with_square_pixels(pixels: Array, resolution: Resolution | None) -> tuple[Array, float | None]:
    """Stretches the coarser axis, so that the paper keeps its shape and no detail is lost."""
    if resolution is None:
        return pixels, None
    coarser, finer = sorted((resolution.across, resolution.down))
    if finer / coarser > _MOST_OBLONG:
        return pixels, None
    if finer / coarser > _SQUARE_ENOUGH:
        width = round(pixels.shape[1] * finer / resolution.across)
        height = round(pixels.shape[0] * finer / resolution.down)
        Limits().check_size(width, height)
        pixels = cv2.resize(pixels, (width, height), interpolation=cv2.INTER_CUBIC)
    return pixels, resolution.dpi
