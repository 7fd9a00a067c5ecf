"""Drawn pages as a scanner or a camera sees them: on a bed, in perspective, two at a time."""

import cv2
import numpy as np

from tests.drawn_pages import text_page

CORNERS = ((150, 110), (930, 140), (960, 770), (110, 740))


def rgb(grey, tint=(1, 0.97, 0.9)):
    return (grey[..., None] * np.array(tint)).astype(np.uint8)


def bed(kind, size=(1100, 900)):
    rng, shape = np.random.default_rng(1), size[::-1]
    noise = rng.normal(0, 1, shape).astype(np.float32)
    rows, columns = np.indices(shape)
    grey, tint = {
        "black": (20 + 4 * noise, (1, 1, 1)),
        "grey": (140 + 25 * cv2.GaussianBlur(noise, (0, 0), 0.8), (1, 1, 1)),
        "white": (250 + noise, (1, 1, 1)),
        "paper": (232 + noise, (1, 0.97, 0.9)),
        "desk": (150 + 190 * cv2.blur(noise, (90, 2)), (1, 0.68, 0.4)),
        "cloth": (120 + 30 * np.sin(rows / 1.3) * np.sin(columns / 1.3) + 6 * noise, (0.5, 0.7, 1)),
    }[kind]
    return rgb(grey.clip(0, 255), tint)


def laid(page, ground, corners=CORNERS, shadow=0):
    """The scan, and where the page lies in it."""
    page = rgb(page) if page.ndim == 2 else page
    height, width = page.shape[:2]
    flat = np.float32([(0, 0), (width, 0), (width, height), (0, height)])
    matrix, size = cv2.getPerspectiveTransform(flat, np.float32(corners)), ground.shape[1::-1]
    on_page = (
        cv2.warpPerspective(np.ones((height, width), np.uint8), matrix, size, flags=cv2.INTER_NEAREST) > 0
    )
    seen = cv2.warpPerspective(page, matrix, size, flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
    shade = shadow * cv2.GaussianBlur(on_page.astype(np.float32), (0, 0), 2.5)[..., None]
    ground = (ground * (1 - shade)).astype(np.uint8)
    return np.where(on_page[..., None], seen, ground), on_page


def leaf(lines=12, seed=0, width=800):
    return text_page(lines=lines, size=26, width=width, seed=seed)


def write(image, text, at, shade=40, size=0.9):
    cv2.putText(image, text, at, cv2.FONT_HERSHEY_SIMPLEX, size, (shade,) * 3, 2, cv2.LINE_AA)
    return image


def spread(right=True, slant=0):
    """Two pages with a shaded gutter at the middle, and the text of each."""
    (one, first), (other, second) = leaf(14, 1, 520), leaf(14, 2, 520)
    both = np.hstack([one, other if right else np.full_like(other, 232)]).astype(float)
    both *= 1 - 0.45 * np.exp(-abs(np.arange(1040) - 520) / 5)
    turn = cv2.getRotationMatrix2D((520, 350), slant, 1)
    return cv2.warpAffine(both.astype(np.uint8), turn, both.shape[::-1], borderValue=232), (first, second)


def open_book():
    """On a black bed, with its lines curling into the gutter, and a red word on the left page."""
    pages = rgb(spread()[0])
    write(pages, "Copy", (200, 680), shade=0)[..., 0][655:690, 195:290] = 232
    y, x = np.indices(pages.shape[:2], np.float32)
    curl = 30 * np.exp(-abs(x - 520) / 130) * np.sin(2 * np.pi * y / len(y))
    pages = cv2.remap(pages, x, y + curl, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
    return laid(pages, bed("black", (1200, 860)), ((80, 80), (1120, 80), (1120, 777), (80, 777)))[0]


FLAT_AND_TONED = {"split": "auto", "crop": "page", "dewarp": True, "tone": "colour"}
