"""Draws every method on the same damaged pages, and prints stock Tesseract's word F1 on them."""

import argparse
from collections.abc import Callable
from pathlib import Path
from statistics import mean

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from benchmarks.damage import DAMAGE, damaged_page
from benchmarks.pixel_quality import markdown_header, markdown_row
from benchmarks.stock_tesseract import stock_tesseract
from benchmarks.word_accuracy import word_f1
from inkwise.model.box import Box
from inkwise.model.pixels import Grey
from inkwise.render.methods.registry import METHODS

_KINDS = [kind for kind in DAMAGE if kind != "clean"]
_SHOWN = Box(10, 204, 360, 160)  # the last three lines
_TILE = (180, 80)
_LABEL = (124, 30)  # the width of the rows' labels and the height of the columns'
_GREYS = 16


def _picture(rows: dict[str, list[Grey]]) -> Image.Image:
    across, down = _TILE[0] + 8, _TILE[1] + 8
    sheet = Image.new("L", (_LABEL[0] + across * len(_KINDS), _LABEL[1] + down * len(rows)), 255)
    draw, font = ImageDraw.Draw(sheet), ImageFont.load_default(16)
    for column, kind in enumerate(_KINDS):
        draw.text((_LABEL[0] + across * column, 6), kind, 0, font)
    for row, (name, pages) in enumerate(rows.items()):
        top = _LABEL[1] + down * row
        draw.text((6, top + _TILE[1] // 2), name, 0, font, anchor="lm")
        for column, page in enumerate(pages):
            tile = cv2.resize(page[_SHOWN.slices], _TILE, interpolation=cv2.INTER_AREA)
            sheet.paste(
                Image.fromarray(np.pad(tile, 1, constant_values=150)), (_LABEL[0] + across * column, top)
            )
    return sheet.quantize(_GREYS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--picture", type=Path, default=Path("docs/images/methods.png"))
    parser.add_argument("--pages", type=int, default=2, help="pages read for each kind of damage")
    args = parser.parse_args()
    pages = [[damaged_page(kind, seed) for seed in range(args.pages)] for kind in _KINDS]
    ways: dict[str, Callable[[Grey], Grey]] = {"scan": np.copy}
    ways |= {name: method().apply for name, method in METHODS.items() if name != "white"}
    print(markdown_header("Method", [*_KINDS, "Mean"]))
    for name, way in ways.items():
        scores = [
            mean(word_f1(stock_tesseract(way(page), "eng")[0], text) for page, text in kind) for kind in pages
        ]
        print(markdown_row(f"`{name}`", [f"{score:.0f}" for score in [*scores, mean(scores)]]), flush=True)
    args.picture.parent.mkdir(parents=True, exist_ok=True)
    _picture({name: [way(kind[0][0]) for kind in pages] for name, way in ways.items()}).save(
        args.picture, optimize=True
    )


if __name__ == "__main__":
    main()
