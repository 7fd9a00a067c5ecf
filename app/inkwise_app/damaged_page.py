"""A page of known text, aged on purpose, for `inkwise demo`."""

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from inkwise.model.pixels import Array

DPI = 300
LINES = (
    "The harbour master kept this book for forty years.",
    "Each morning he wrote down the wind, the tide and",
    "the name of every ship that passed the lighthouse.",
    "Then the roof began to leak. Water stained the paper,",
    "the sun took the colour out of the ink, and the back of",
    "each leaf came through to the front. When at last the",
    "book was copied, its spine threw a shadow over the",
    "margin. Every word is still there, waiting to be read.",
)
_WIDTH, _HEIGHT, _MARGIN, _TYPE_SIZE, _LEADING = 1100, 600, 70, 36, 58
_STAINS = ((820, 150, 170, 0.38), (430, 470, 140, 0.3))  # x, y, radius, depth
_PAPER, _STAIN = np.array([238, 226, 198]), np.array([0.8, 1.0, 1.3])  # a stain takes most of the blue


def draw_damaged_page() -> Image.Image:
    """Faded ink, show-through, water stains, a gutter's shadow and grain. Always the same page."""
    y, x = np.mgrid[:_HEIGHT, :_WIDTH]
    strength = 0.72 - 0.36 * (x / _WIDTH) * (0.4 + 0.6 * y / _HEIGHT)
    front = 1 - strength * _ink(LINES, blur=0.8)
    back = 1 - 0.13 * np.roll(_ink(LINES[::-1], blur=2.0)[:, ::-1], _LEADING // 2, axis=0)
    shadow = 1 - 0.66 * np.exp(-((x / 330) ** 2))
    pixels = (front * back * shadow)[..., None] * _PAPER
    for across, down, radius, depth in _STAINS:
        angle = np.arctan2(y - down, x - across)
        edge = radius * (1 + 0.1 * np.sin(3 * angle + across) + 0.05 * np.sin(7 * angle))
        inside = 1 / (1 + np.exp(np.minimum((np.hypot(x - across, y - down) - edge) / 14, 50)))
        pixels *= 1 - depth * inside[..., None] * _STAIN
    grain = np.random.default_rng(0).normal(0, 2.5, (_HEIGHT, _WIDTH, 1))
    return Image.fromarray(np.clip(pixels + grain, 0, 255).astype(np.uint8))


def _ink(lines: tuple[str, ...], blur: float) -> Array:
    """How much of each pixel the type covers, from 0 to 1."""
    sheet = Image.new("L", (_WIDTH, _HEIGHT))
    font = ImageFont.load_default(_TYPE_SIZE)
    for row, line in enumerate(lines):
        ImageDraw.Draw(sheet).text((_MARGIN, _MARGIN + row * _LEADING), line, fill=255, font=font)
    cover: Array = np.asarray(sheet.filter(ImageFilter.GaussianBlur(blur))) / 255
    return cover
