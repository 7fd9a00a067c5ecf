"""The lettering and the colours of the proof picture."""

from functools import cache

import cv2
import numpy as np
from PIL import ImageDraw, ImageFont

Colour = tuple[int, int, int]

PAPER: Colour = (250, 249, 246)
INK: Colour = (28, 32, 38)
FAINT: Colour = (104, 110, 120)
RULE: Colour = (200, 203, 208)
ACCENT: Colour = (222, 72, 32)


def write(
    draw: ImageDraw.ImageDraw,
    place: tuple[float, float],
    text: str,
    size: int = 16,
    colour: Colour = INK,
    anchor: str = "lm",
    room: float = 10_000,
) -> None:
    """One line of text, cut off to fit `room`."""
    font = _font(size)
    text = " ".join(text[:400].split())
    while len(text) > 3 and font.getlength(text) > room:
        text = text[:-4] + "..."
    draw.text(place, text, fill=colour, font=font, anchor=anchor)


def heat(share: float) -> Colour:
    """Viridis, from 0 to 1: it keeps its order in grey print and for colour-blind readers."""
    level = np.full((1, 1), round(255 * share), np.uint8)
    blue, green, red = cv2.applyColorMap(level, cv2.COLORMAP_VIRIDIS)[0, 0].tolist()
    return red, green, blue


@cache
def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    try:
        return ImageFont.truetype("DejaVuSans.ttf", size)  # it has more scripts than Pillow's own
    except OSError:
        return ImageFont.load_default(size)
