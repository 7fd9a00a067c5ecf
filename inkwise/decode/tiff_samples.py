"""A TIFF page's samples, from whichever of three decoders reads its layout rightly."""

from contextlib import suppress
from typing import Any, BinaryIO

import numpy as np
from PIL import Image, TiffImagePlugin
from PIL.ExifTags import Base
from tifffile import COMPRESSION, EXTRASAMPLE, PHOTOMETRIC, PLANARCONFIG, PREDICTOR, TiffPage

from inkwise.decode.arrays import as_shown
from inkwise.decode.damage import unsupported
from inkwise.decode.raster import decode_with_opencv
from inkwise.decode.samples import plain_pixels, samples_of
from inkwise.decode.tiff_view import PrivateView, starting_at
from inkwise.model.errors import InputError
from inkwise.model.pixels import Array

# Pillow knows WebP's number, but its libtiff is built without the codec.
_COMPRESSIONS = TiffImagePlugin.COMPRESSION_INFO.keys() - {COMPRESSION.WEBP}
_TIFFFILES_OWN = (
    COMPRESSION.NONE,
    COMPRESSION.ADOBE_DEFLATE,
    COMPRESSION.DEFLATE,
    COMPRESSION.PACKBITS,
    COMPRESSION.LZMA,
)
_COLOURS: dict[int, int] = {
    PHOTOMETRIC.MINISWHITE: 1,
    PHOTOMETRIC.MINISBLACK: 1,
    PHOTOMETRIC.RGB: 3,
    PHOTOMETRIC.SEPARATED: 4,
}
_MOST_CHANNELS_OF_OPENCV = 4


def decode_samples(file: BinaryIO, page: TiffPage, tags: dict[int, Any]) -> Array:
    """Grey or RGB, with alpha only where the file says so, and turned as its orientation says."""
    if page.compression not in _COMPRESSIONS:
        raise unsupported(f"{getattr(page.compression, 'name', f'number {page.compression}')} in a TIFF")
    depth = max(tags.get(Base.BitsPerSample, (1,)))
    is_negative = tags.get(Base.PhotometricInterpretation) == PHOTOMETRIC.MINISWHITE
    if _suits_tifffile(page):
        samples = _without_extras(as_shown(_decode_with_tifffile(page), tags.get(Base.Orientation)), page)
    else:
        samples = _without_extras(_decode_with_libtiff(starting_at(file, page), page, depth), page)
        is_negative &= depth > 8  # these two invert up to 8 bits themselves
    return 255 - plain_pixels(samples) if is_negative else samples


def _has_planes(page: TiffPage) -> bool:
    return page.planarconfig == PLANARCONFIG.SEPARATE and page.samplesperpixel > 1


def _suits_tifffile(page: TiffPage) -> bool:
    """Pillow and OpenCV misread deep planes, and lack most layouts with extra channels."""
    has_odd_extras = EXTRASAMPLE.UNSPECIFIED in page.extrasamples or _is_negative_with_extras(page)
    return (
        page.photometric in _COLOURS
        and (_has_planes(page) or has_odd_extras)
        and page.bitspersample in (8, 16, 32, 64)
        and page.compression in _TIFFFILES_OWN
        and page.predictor in (PREDICTOR.NONE, PREDICTOR.HORIZONTAL)
    )


def _is_negative_with_extras(page: TiffPage) -> bool:
    return page.photometric == PHOTOMETRIC.MINISWHITE and page.samplesperpixel > 1


def _decode_with_tifffile(page: TiffPage) -> Array:
    planes = page.asarray(squeeze=False, maxworkers=1)[:, 0]
    samples: Array = planes[0] if len(planes) == 1 else np.dstack(list(planes))
    is_cmyk = page.photometric == PHOTOMETRIC.SEPARATED
    is_deep_colour = samples.dtype == np.uint16 and _COLOURS[page.photometric] > 1
    if is_deep_colour and (is_cmyk or (len(planes) > 1 and samples[..., :3].max() >= 1 << 14)):
        samples = (samples >> 8).astype(np.uint8)  # as Pillow reads them under any other compression
    if is_cmyk:
        return samples_of(Image.frombytes("CMYK", samples.shape[1::-1], samples[..., :4].tobytes()))
    return samples


def _decode_with_libtiff(view: PrivateView, page: TiffPage, depth: int) -> Array:
    # Pillow drops the low byte of deep colour and misreads 32-bit samples.
    is_deep = depth > 16 or (depth == 16 and page.photometric == PHOTOMETRIC.RGB)
    is_raw_planes = _has_planes(page) and depth > 8 and page.compression == COMPRESSION.NONE
    if (_has_planes(page) or not is_deep) and not is_raw_planes:
        with suppress(SyntaxError):  # a layout that Pillow lacks, such as a big-endian BigTIFF
            return samples_of(TiffImagePlugin.TiffImageFile(view))  # type: ignore[arg-type]
    is_odd = _is_negative_with_extras(page) and (_has_planes(page) or depth > 8)
    is_odd |= depth > 8 and (_has_planes(page) or len(page.extrasamples) > 1)
    if is_odd or page.samplesperpixel > _MOST_CHANNELS_OF_OPENCV:
        raise InputError("this layout of channels is not supported; save it as plain grey or RGB")
    return decode_with_opencv(np.frombuffer(view, np.uint8))


def _without_extras(samples: Array, page: TiffPage) -> Array:
    """Drops the extra channels that are not alpha: infrared, a selection or padding."""
    if page.photometric not in _COLOURS or samples.ndim == 2:
        return samples
    colours = _COLOURS[page.photometric]
    if samples.shape[2] != page.samplesperpixel:  # the decoder has dropped them, or spread grey over RGB
        return samples
    kinds = enumerate(page.extrasamples, colours)
    alpha = [at for at, kind in kinds if kind != EXTRASAMPLE.UNSPECIFIED and at < samples.shape[2]][:1]
    if not page.extrasamples and samples.shape[2] > colours and (samples[..., 0] == samples[0, 0, 0]).all():
        alpha = [colours]  # its writer left the tag out, and there is no picture but in that channel
    kept = [*range(colours), *alpha]
    return samples if len(kept) == samples.shape[2] else samples[..., kept]
