"""F-measure, and shapes lost and invented, for each set of a folder: SET/PAGE.png beside SET/PAGE.gt.png."""

import argparse
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

import inkwise
from benchmarks.stock_tesseract import on_every_core
from inkwise.decode.reader import read_page
from inkwise.imaging.components import Components
from inkwise.model.pixels import Array, Bitmap
from inkwise.options import Effort
from inkwise.pipeline import binarize_page
from inkwise.render.methods.registry import METHODS

_SEARCHES: dict[str, Effort] = {"search": "standard", "fast": "fast"}
_SPECK = 20  # pixels
_KEPT = 0.3  # of a shape


def f_measure(bitmap: Bitmap, truth: Bitmap) -> float:
    """The harmonic mean of the ink's precision and recall, in percent."""
    ink, true_ink = bitmap < 128, truth < 128
    total = np.count_nonzero(ink) + np.count_nonzero(true_ink)
    return float(200 * np.count_nonzero(ink & true_ink) / total) if total else 100.0


def markdown_row(name: str, cells: Sequence[str | float]) -> str:
    return "| " + " | ".join([name, *(c if isinstance(c, str) else f"{c:.1f}" for c in cells)]) + " |"


def markdown_header(name: str, columns: Sequence[str]) -> str:
    return markdown_row(name, columns) + "\n|---|" + "--:|" * len(columns)


def shapes_lost_and_invented(bitmap: Bitmap, truth: Bitmap) -> tuple[float, float]:
    """For each 1,000 of the truth's shapes. An invented one touches no true ink, and specks don't count."""

    def covered(shapes: Bitmap, by: Bitmap) -> Array:
        found = Components((shapes < 128).view(np.uint8))
        large = found.area >= _SPECK
        shares: Array = found.overlap(by < 128)[large] / found.area[large]
        return shares

    kept = covered(truth, bitmap)
    return 1000 * float(np.mean(kept < _KEPT)), 1000 * int(np.sum(covered(bitmap, truth) == 0)) / len(kept)


def _measure(way: str, truth_file: Path) -> tuple[float, float, float]:
    scan = read_page(truth_file.with_name(truth_file.name.replace(".gt.", ".")))
    options = (
        inkwise.Options(scale=1, effort=_SEARCHES[way])
        if way in _SEARCHES
        else inkwise.Options.parse(method=way, scale=1)
    )
    bitmap = binarize_page(scan, options).image
    truth = read_page(truth_file).pixels
    return f_measure(bitmap, truth), *shapes_lost_and_invented(bitmap, truth)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument(
        "ways", nargs="*", help="methods, recipes, 'search' or 'fast', at scale 1; default all"
    )
    parser.add_argument("--years", default="*", help="a pattern for the folders, such as '201[03]'")
    args = parser.parse_args()
    truths = sorted(args.corpus.glob(f"{args.years}/*.gt.png"))
    if not truths:
        parser.error(f"{args.corpus} holds no SET/PAGE.gt.png")
    sets = np.array([truth.parent.name for truth in truths])
    print(markdown_header("Method", [*np.unique(sets), "Mean", "Lost", "Invented"]))
    for way in args.ways or [*(name for name in METHODS if name != "white"), *_SEARCHES]:
        pages = np.array(on_every_core(partial(_measure, way), truths))
        by_set = np.array([pages[sets == name].mean(axis=0) for name in np.unique(sets)])
        print(markdown_row(f"`{way}`", [*by_set[:, 0], *by_set.mean(axis=0)]), flush=True)


if __name__ == "__main__":
    main()
