"""F-measure against pixel truth, for each year of a DIBCO folder: YEAR/PAGE.png beside YEAR/PAGE.gt.png."""

import argparse
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import mean

import numpy as np

import inkwise
from benchmarks.remembered_ocr import Meter
from inkwise.decode.reader import read_page
from inkwise.methods.registry import METHODS
from inkwise.model.pixels import Bitmap
from inkwise.pipeline import binarize_page
from inkwise.search.context import Setup

SEARCH = "search"


def f_measure(bitmap: Bitmap, truth: Bitmap) -> float:
    """The harmonic mean of the ink's precision and recall, in percent."""
    ink, true_ink = bitmap < 128, truth < 128
    total = np.count_nonzero(ink) + np.count_nonzero(true_ink)
    return float(200 * np.count_nonzero(ink & true_ink) / total) if total else 100.0


def markdown_row(name: str, cells: Sequence[str | float]) -> str:
    return "| " + " | ".join([name, *(c if isinstance(c, str) else f"{c:.1f}" for c in cells)]) + " |"


def markdown_header(name: str, columns: Sequence[str]) -> str:
    return markdown_row(name, columns) + "\n|---|" + "--:|" * len(columns)


def _by_year(way: str, truths: list[Path]) -> list[float]:
    scores = defaultdict(list)
    for truth in truths:
        scan = truth.with_name(truth.name.replace(".gt.", "."))
        options = inkwise.Options(scale=1) if way == SEARCH else inkwise.Options.parse(method=way)
        bitmap = binarize_page(read_page(scan), options, 1, Setup(open_engine=Meter().open_engine)).image
        scores[truth.parent.name].append(f_measure(bitmap, read_page(truth).pixels))
    return [mean(year) for year in scores.values()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument(
        "ways", nargs="*", help=f"methods, recipes or '{SEARCH}' (the default search at scale 1); default all"
    )
    parser.add_argument("--years", default="*", help="a pattern for the folders, such as '201[03]'")
    args = parser.parse_args()
    truths = sorted(args.corpus.glob(f"{args.years}/*.gt.png"))
    if not truths:
        parser.error(f"{args.corpus} holds no YEAR/PAGE.gt.png")
    print(markdown_header("Method", [*sorted({truth.parent.name for truth in truths}), "Mean"]))
    for way in args.ways or [*METHODS, SEARCH]:
        years = _by_year(way, truths)
        print(markdown_row(f"`{way}`", [*years, mean(years)]), flush=True)


if __name__ == "__main__":
    main()
