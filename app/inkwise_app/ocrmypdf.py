"""`ocrmypdf --plugin inkwise_app.ocrmypdf`: OCR reads Inkwise's version, and the PDF still shows the scan."""

import logging
import math

import numpy as np
from ocrmypdf import OcrOptions, PageContext, hookimpl
from ocrmypdf.exceptions import BadArgsError, MissingDependencyError
from ocrmypdf.imageops import downsample_image
from PIL import Image

from inkwise import DependencyError, InputError, OptionError, Options, binarize
from inkwise.geometry.alignment import Alignment
from inkwise.ocr.tesseract.languages import require_languages
from inkwise.render.syntax import parse_plan
from inkwise_app.default_options import options_over_defaults

_TESSERACTS_LONGEST_SIDE = 32767
# OCRmyPDF lays the text over the page as it is, and does its own reading.
_FIXED = {
    "rotate": False,
    "deskew": False,
    "crop": "none",
    "split": "no",
    "dewarp": False,
    "tone": "bilevel",
    "format": "tiff",
    "text": (),
}

log = logging.getLogger(__name__)


@hookimpl
def check_options(options: OcrOptions) -> None:
    try:
        require_languages(_options(options).lang)
    except OptionError as error:
        raise BadArgsError(f"Inkwise: {error}") from None
    except DependencyError as error:
        raise MissingDependencyError(f"Inkwise: {error}") from None


@hookimpl(tryfirst=True)
def filter_ocr_image(page: PageContext, image: Image.Image) -> Image.Image | None:
    """The image for OCR. None leaves the page to OCRmyPDF's own filter."""
    image = _within_limits(image, page.options, math.inf)
    most_pixels = max(image.width * image.height, Image.MAX_IMAGE_PIXELS or math.inf)
    across, down = image.info["dpi"]
    # A PDF made of a photo claims 72 or 96 dpi, and Inkwise then estimates the resolution.
    changes: dict[str, object] = {"input_dpi": across if 100 < across <= 9600 else None}
    if _largest((2 * image.width, 2 * image.height), page.options, most_pixels)[0] < 2 * image.width:
        changes |= {"scale": 1, "dpi": None}
    # As an array: for a PIL image, Inkwise would raise Pillow's limit, which is OCRmyPDF's to set.
    pixels = np.asarray(image.convert("L" if image.mode in ("1", "L") else "RGB"))
    try:  # on one thread, as OCRmyPDF runs pages side by side
        result = binarize(pixels, _options(page.options).model_copy(update=changes), threads=1)
    except InputError as error:
        log.warning("Inkwise left this page as it is: %s", error)
        return None
    log.info("Inkwise chose %s", result.report.recipe)
    bilevel = Image.fromarray(result.image != 0)
    bilevel.info["dpi"] = (across * bilevel.width / image.width, down * bilevel.height / image.height)
    return _within_limits(bilevel, page.options, most_pixels)


def _within_limits(image: Image.Image, theirs: OcrOptions, most_pixels: float) -> Image.Image:
    size = _largest(image.size, theirs, most_pixels)
    if size == image.size:
        return image
    return downsample_image(image.convert("L") if image.mode == "1" else image, size)


def _largest(size: tuple[int, int], theirs: OcrOptions, most_pixels: float) -> tuple[int, int]:
    """`size`, reduced to what OCRmyPDF's options and Tesseract allow."""
    side = _TESSERACTS_LONGEST_SIDE
    if theirs.tesseract.downsample_large_images:
        side = min(side, theirs.tesseract.downsample_above)
    most_pixels = min(most_pixels, 1e6 * (theirs.max_ocr_image_mpixels or math.inf))
    factor = min(1, side / max(size), math.sqrt(most_pixels / math.prod(size)))
    return max(1, int(size[0] * factor)), max(1, int(size[1] * factor))


def _options(theirs: OcrOptions) -> Options:
    options = options_over_defaults({"lang": "+".join(theirs.languages) or "eng", **_FIXED})
    if options.method and ((base := parse_plan(options.method).base).shape != Alignment() or base.tone):
        raise OptionError(
            "INKWISE_METHOD must not turn the page, cut it or tone it: use --rotate-pages and --deskew"
        )
    return options
