"""Masters with known answers: real pages laid on drawn beds, and real masters seen in other ways."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inkwise.analysis.writing import centres, in_rows, written_marks
from inkwise.imaging.colour import to_grey
from inkwise.imaging.darkness import darkness, paper_level
from inkwise.imaging.polygons import corners
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.pixels import Array

BEDS = {
    "black": (22, 22, 24),
    "grey": (150, 150, 150),
    "blue": (50, 80, 140),
    "wood": (170, 120, 70),
    "pale": (222, 222, 226),
    "white": (252, 252, 252),
}
_HEIGHT = 900  # of a page, in pixels


class Composed(NamedTuple):
    pixels: Array
    sheet: Array  # its corners
    letters: list[Array]  # for each page, the middles of its letters


def composed(pages: Sequence[Array], bed: str, rng: np.random.Generator) -> Composed:
    """One page, or two as a spread, a little askew beside a ruler and a colour target."""
    leaves = [_leaf(page) for page in pages]
    lefts = np.cumsum([0] + [leaf.shape[1] for leaf in leaves])
    letters = [
        centres(in_rows(written_marks(to_grey(leaf)))) + np.array([left, 0])
        for leaf, left in zip(leaves, lefts, strict=False)
    ]
    sheet = np.hstack(leaves).astype(np.float32)
    if len(leaves) == 2:
        depth, width = rng.uniform(0.12, 0.6), rng.uniform(2, 25)
        sheet *= (1 - depth * np.exp(-abs(np.arange(lefts[2]) - lefts[1]) / width))[:, None]
    flat, margins = corners(Box.of(sheet)), rng.uniform(0.04, 0.22, 4) * _HEIGHT
    margins[side := rng.integers(4)] += 90
    size = np.rint(flat[2] + margins[:2] + margins[2:]).astype(int)
    turn = cv2.getRotationMatrix2D(flat[2] / 2, rng.choice([0.3, 1.5, 4]) * rng.uniform(-1, 1), 1)
    quad = flat @ turn[:, :2].T + turn[:, 2] + margins[:2] + rng.normal(0, rng.choice([0, 0, 10]), (4, 2))
    matrix = cv2.getPerspectiveTransform(flat.astype("f4"), quad.astype("f4"))
    cover = cv2.warpPerspective(np.ones(sheet.shape[:2], np.float32), matrix, size)
    ground = _bed(bed, size, rng)
    _furnish(ground, int(side), rng)
    shadow = np.roll(cv2.GaussianBlur(cover, (0, 0), rng.uniform(1.5, 4)), rng.integers(-2, 3, 2), (0, 1))
    ground *= ((1 - rng.uniform(0.1, 0.5) * shadow) * (1 - cover))[..., None]
    scan: Array = ground + cv2.warpPerspective(sheet, matrix, size)
    scan *= np.linspace(1, rng.uniform(0.85, 1), size[0], dtype=np.float32)[:: rng.choice([1, -1]), None]
    placed = [cv2.perspectiveTransform(one[None], matrix)[0] if len(one) else one for one in letters]
    return Composed(scan.clip(0, 255).astype(np.uint8), quad, placed)


def blank(page: Array) -> Array:
    """Its paper, with a trace of its print showing through."""
    grey = to_grey(page)
    behind = cv2.GaussianBlur(darkness(grey, paper_level(grey, 25))[:, ::-1], (0, 0), 2) / 255
    paper = np.percentile(np.atleast_3d(page), 70, axis=(0, 1))
    bare: Array = np.squeeze(paper * (1 - 0.1 * behind[..., None])).astype(np.uint8)
    return bare


def _leaf(page: Array) -> Array:
    size = round(_HEIGHT * page.shape[1] / page.shape[0]), _HEIGHT
    leaf = cv2.resize(page, size, interpolation=cv2.INTER_AREA)
    return leaf if leaf.ndim == 3 else cv2.merge([leaf] * 3)


def _bed(kind: str, size: Array, rng: np.random.Generator) -> Array:
    noise = rng.standard_normal(size[::-1], np.float32)
    grain = 150 * cv2.blur(noise, (90, 2)) if kind == "wood" else 2 * noise
    return np.array(BEDS[kind], np.float32) + grain[..., None]


def _furnish(ground: Array, side: int, rng: np.random.Generator) -> None:
    """Along the left, top, right or bottom edge."""
    band = np.moveaxis(ground, 1 - side % 2, 0)[:: 1 if side < 2 else -1]
    ruler = np.full((34, band.shape[1], 3), 235, np.uint8)
    ruler[:9, ::8] = 30
    for number, x in enumerate(range(10, ruler.shape[1], 40)):
        cv2.putText(ruler, str(number), (x, 27), cv2.FONT_HERSHEY_SIMPLEX, 0.5, (30, 30, 30), 1, cv2.LINE_AA)
    if rng.random() < 0.7:
        band[4:38] = ruler
    if rng.random() < 0.7:
        first = rng.integers(band.shape[1] - 360)
        band[46:86, first : first + 360] = rng.choice([30, 130, 235], (9, 3)).repeat(40, axis=0)


def _turned(degrees: float) -> Callable[[Array], Array]:
    def turn(pixels: Array) -> Array:
        size = pixels.shape[1::-1]
        matrix = cv2.getRotationMatrix2D((size[0] / 2, size[1] / 2), degrees, 1)
        return cv2.warpAffine(pixels, matrix, size, borderMode=cv2.BORDER_REPLICATE)

    return turn


VIEWS: dict[str, Callable[[Array], Array]] = {
    "as it is": lambda pixels: pixels,
    "mirrored": lambda pixels: cv2.flip(pixels, 1),
    "upside down": lambda pixels: cv2.flip(pixels, -1),
    "3 degrees left": _turned(3),
    "2 degrees right": _turned(-2),
    "small": lambda pixels: reduced(pixels, 640),
    "grey": to_grey,
    "dim": lambda pixels: cv2.convertScaleAbs(pixels, alpha=0.6),
    "light": lambda pixels: cv2.LUT(pixels, (255 * np.linspace(0, 1, 256) ** 0.6).astype(np.uint8)),
}
