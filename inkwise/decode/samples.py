"""Samples of any depth, with or without transparency, as 8-bit grey or RGB."""

import cv2
import numpy as np
from PIL import Image

from inkwise.model.pixels import Array

_SCANNER_DEPTHS = (1, 8, 10, 12, 14, 16, 24, 32)
_OVERSHOOT = 1.5  # filters leave floats somewhat above their nominal white
_FAINTEST_INK = 240


def samples_of(image: Image.Image) -> Array:
    """Grey, grey and alpha, RGB or RGBA. Unlike `convert("L")`, it neither clips nor drops anything."""
    if image.mode in ("I", "F") or image.mode.startswith("I;16"):
        return np.asarray(image)
    if image.has_transparency_data:
        mode = "LA" if image.mode in ("LA", "La") else "RGBA"
    else:
        mode = "L" if image.mode in ("1", "L") else "RGB"
    return np.asarray(image if image.mode == mode else image.convert(mode))


def plain_pixels(samples: Array) -> Array:
    """uint8, on white paper, and with one channel unless there is colour."""
    if samples.ndim == 3 and samples.shape[2] in (2, 4):
        pixels = _on_paper(_eight_bits(samples[..., :-1]), _eight_bits(samples[..., -1]))
    else:
        pixels = _eight_bits(samples)
    if pixels.ndim == 3 and all(
        np.array_equal(pixels[..., 0], pixels[..., channel]) for channel in range(1, pixels.shape[2])
    ):
        pixels = pixels[..., 0]
    return np.require(pixels, requirements=["C_CONTIGUOUS", "WRITEABLE"])


def _eight_bits(samples: Array) -> Array:
    if samples.dtype == np.uint8:
        return samples
    if samples.dtype == np.uint16:  # the usual master, and large: spare it a copy in floats
        white = _white(float(samples.max()), 1)
        return cv2.convertScaleAbs(np.ascontiguousarray(samples), alpha=255 / white).reshape(samples.shape)
    values = samples.astype(np.float32)
    is_float = samples.dtype.kind == "f"
    if is_float and not (finite := np.isfinite(values)).all():
        values[~finite] = values.max(where=finite, initial=0) or 1
    low, high = float(values.min()), float(values.max())
    if low < -abs(high) / 4:  # signed data, whose black is not zero
        values -= low
        white = max(high - low, 1e-9)
    else:
        white = _white(high, _OVERSHOOT if is_float else 1)
    values *= 255 / white
    return np.clip(np.rint(values, out=values), 0, 255, out=values).astype(np.uint8)


def _white(highest: float, overshoot: float) -> float:
    """The sample value of white. Scanners store 10, 12 or 14 bits in 16, and rarely say so."""
    whites = (2**depth - 1 for depth in _SCANNER_DEPTHS)
    return next((white for white in whites if highest <= white * overshoot), highest)


def _on_paper(colour: Array, alpha: Array) -> Array:
    if alpha.min() == alpha.max():  # opaque, or a fourth channel that its writer never filled
        return colour
    opacity = cv2.merge([np.ascontiguousarray(alpha)] * colour.shape[2])
    ink = cv2.multiply((255 - colour).reshape(opacity.shape), opacity, scale=1 / 255)
    if 255 - ink.max() > _FAINTEST_INK:  # white on nothing: the shapes are in the alpha alone
        return 255 - alpha
    return 255 - ink
