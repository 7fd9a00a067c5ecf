"""What a file says about its page: resolution, orientation and scanner."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from PIL import Image
from PIL.ExifTags import Base

SCANNER_TAGS = {tag.name: tag.value for tag in (Base.Make, Base.Model, Base.DateTime, Base.Artist)}

_BELIEVABLE_DPI = (25, 9600)
_SCREEN_DPI = (72, 96)  # what programs write when they don't know
_UNITS_PER_INCH = {2: 1.0, 3: 2.54}  # by TIFF's ResolutionUnit
_LONGEST_TAG = 500


class Resolution(NamedTuple):
    across: float
    down: float
    per_inch: bool = True  # else the figures give only the shape of a pixel

    @property
    def dpi(self) -> float | None:
        """The resolution of the finer axis, if both are believable."""
        low, high = _BELIEVABLE_DPI
        if not (self.per_inch and low <= self.across <= high and low <= self.down <= high):
            return None
        finer = max(self.across, self.down)
        # PNG counts whole pixels per metre, which turns 300 into 299.9994.
        return float(round(finer)) if abs(finer - round(finer)) < 0.02 else round(finer, 2)


class Tags(NamedTuple):
    resolution: Resolution | None = None  # along the axes of the page as it is shown
    scanner: Mapping[str, str] = {}


def tags_of(image: Image.Image) -> Tags:
    exif = exif_of(image)
    stated = filter(None, (_from_container(image), _from_exif(exif)))
    resolution = min(stated, key=lambda each: (not each.dpi, each.dpi in _SCREEN_DPI), default=None)
    return _as_shown(resolution, exif)


def tags_of_tiff(directory: Mapping[int, Any]) -> Tags:
    return _as_shown(_from_exif(directory), directory)


def exif_of(image: Image.Image) -> dict[int, Any]:
    with suppress(Exception):  # a broken EXIF block is no reason to refuse sound pixels
        return dict(image.getexif())
    return {}


def _as_shown(resolution: Resolution | None, exif: Mapping[int, Any]) -> Tags:
    if resolution and exif.get(Base.Orientation) in (5, 6, 7, 8):
        resolution = resolution._replace(across=resolution.down, down=resolution.across)
    scanner = {name: _as_text(exif.get(tag)) for name, tag in SCANNER_TAGS.items()}
    return Tags(resolution, {name: text for name, text in scanner.items() if text})


def _from_container(image: Image.Image) -> Resolution | None:
    # For these, Pillow makes up a `dpi` where the file has none.
    if "jfif_density" in image.info:
        across, down = image.info["jfif_density"]
        return _resolution(across, down, _UNITS_PER_INCH.get(image.info["jfif_unit"] + 1))
    if image.format in ("JPEG", "MPO", "TIFF"):
        return None
    if isinstance(dpi := image.info.get("dpi"), tuple):
        return _resolution(dpi[0], dpi[1], 1.0)
    across, down = image.info.get("aspect", (None, None))
    return _resolution(across, down, None)


def _from_exif(exif: Mapping[int, Any]) -> Resolution | None:
    across = exif.get(Base.XResolution)
    unit = _UNITS_PER_INCH.get(exif.get(Base.ResolutionUnit, 2))
    return _resolution(across, exif.get(Base.YResolution, across), unit)


def _resolution(across: Any, down: Any, units_per_inch: float | None) -> Resolution | None:
    try:
        across, down = (float(figure) * (units_per_inch or 1) for figure in (across, down))
    except (TypeError, ValueError, ZeroDivisionError):
        return None
    if not (0 < across < math.inf and 0 < down < math.inf):
        return None
    return Resolution(across, down, units_per_inch is not None)


def _as_text(value: object) -> str:
    if isinstance(value, bytes):
        value = value.decode("latin-1")
    if not isinstance(value, str):
        return ""
    with suppress(UnicodeError):  # Pillow reads these tags as Latin-1; most writers mean UTF-8
        value = value.encode("latin-1").decode()
    return "".join(char if char.isprintable() else " " for char in value[:_LONGEST_TAG]).strip()
