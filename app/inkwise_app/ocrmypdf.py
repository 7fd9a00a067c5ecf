"""`ocrmypdf --plugin inkwise_app.ocrmypdf`: OCR reads Inkwise's version, and the PDF still shows the scan."""

import logging

from ocrmypdf import OcrOptions, PageContext, hookimpl
from ocrmypdf.exceptions import BadArgsError, MissingDependencyError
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
    "input_dpi": None,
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
    """None leaves the page to OCRmyPDF's own filter."""
    try:
        result = binarize(image, _options(page.options), threads=1)  # OCRmyPDF runs pages side by side
    except InputError as error:
        log.warning("Inkwise left this page as it is: %s", error)
        return None
    if max(result.image.shape) > _TESSERACTS_LONGEST_SIDE:
        return None
    log.info("Inkwise chose %s", result.report.recipe)
    bilevel = Image.fromarray(result.image != 0)
    across, down = image.info["dpi"]
    bilevel.info["dpi"] = (across * bilevel.width / image.width, down * bilevel.height / image.height)
    return bilevel


def _options(theirs: OcrOptions) -> Options:
    options = options_over_defaults({"lang": "+".join(theirs.languages) or "eng", **_FIXED})
    if options.method and ((base := parse_plan(options.method).base).shape != Alignment() or base.tone):
        raise OptionError(
            "INKWISE_METHOD must not turn the page, cut it or tone it: use --rotate-pages and --deskew"
        )
    return options
