"""Turns whatever a decoder raises, warns or prints into one InputError, or into silence."""

import ctypes
import logging
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import cv2
import numpy as np
from PIL import Image, _imaging

from inkwise.model.errors import InkwiseError, InputError
from inkwise.model.limits import Limits

_this_thread = threading.local()


def cut_short() -> InputError:
    return InputError("the file is cut short (truncated); copy or scan it again")


def damaged(detail: object) -> InputError:
    return InputError(f"the file is damaged ({' '.join(str(detail).split())}); copy or scan it again")


def unsupported(compression: str) -> InputError:
    return InputError(
        f"its compression is not supported ({compression}); save it as a TIFF with LZW or Deflate, or as PNG"
    )


@contextmanager
def decoding() -> Iterator[None]:
    limits = Limits()
    if Image.MAX_IMAGE_PIXELS is not None:  # Pillow refuses at twice its figure, which is below ours
        Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS, int(limits.max_megapixels * 1e6))
    _this_thread.broken_codec = None
    try:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.filterwarnings("ignore", module="PIL")
            yield
    except InkwiseError:
        raise
    except Image.DecompressionBombError as error:
        raise limits.too_large(re.findall(r"\d+ pixels", str(error))[0]) from None
    except MemoryError:
        raise InputError("there is not enough memory to decode the page; run fewer pages at once") from None
    except Exception as error:  # on a damaged file, decoders raise nearly every built-in class
        if "truncated" in str(error).lower():
            raise cut_short() from None
        raise damaged(_this_thread.broken_codec or error) from None
    if _this_thread.broken_codec:
        raise damaged(_this_thread.broken_codec)


def _note_libtiff_error(routine: bytes | None, _format: bytes, _arguments: int) -> None:
    # libtiff fills the rest of a broken Group 4 page with rubbish and reports success.
    # Group 3 recovers on the next row, and a fax with a few bad rows is ordinary.
    if routine and b"Decode" in routine and b"Fax3" not in routine:
        _this_thread.broken_codec = "its compressed pixels don't decode"


_libtiff_handler = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_char_p, ctypes.c_void_p)(
    _note_libtiff_error
)
with suppress(OSError, AttributeError):  # a Pillow with libtiff linked statically hides the symbol
    ctypes.CDLL(_imaging.__file__).TIFFSetErrorHandler(_libtiff_handler)
cv2.utils.logging.setLogLevel(cv2.utils.logging.LOG_LEVEL_SILENT)
logging.getLogger("PIL").addHandler(logging.NullHandler())
logging.getLogger("tifffile").addHandler(logging.NullHandler())
