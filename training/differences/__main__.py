"""python -m training.differences WORK CORPUS...   writes inkwise/proof/weights.npz"""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path

import cv2
import numpy as np

from inkwise.model.pixels import Array
from inkwise.proof.classifier import NOISE, WEIGHTS, activations
from training.chance import Chance
from training.differences.drawn import (
    clean_page,
    manuscript,
    page_of_dirt,
    page_of_signs,
    page_out_of_focus,
    plain_page,
    worn_sheet,
)
from training.differences.fitting import averaged, fitted
from training.differences.real import LABELS, altered_part, real_page, recast
from training.differences.specimens import Rows, Specimen, joined, rows_of

_SEED, _MEMBERS = 1, 5
_DRAWN: dict[Callable[[Chance], Specimen], range] = {  # each page has its own seed
    worn_sheet: range(200),
    clean_page: range(500, 1100),
    plain_page: range(2000, 2400),
    page_of_signs: range(3000, 3400),
    page_of_dirt: range(4000, 4200),
    manuscript: range(5000, 5250),
    page_out_of_focus: range(6000, 6200),
}
_PARTS, _LESSONS = 6, 1  # of each real page
# The widths of the layers, the steps and the noise.
_NETWORKS = {"strokes": ((64, 32, 4), 10_000, 0.1), "areas": ((32, 16, 2), 5000, 0.2)}


def examples(corpora: list[Path], work: Path) -> Iterator[tuple[Rows, Rows]]:
    for draw, numbers in _DRAWN.items():
        for number in numbers:
            chance = Chance(_SEED, number)
            yield rows_of(draw(chance), chance, 120)
    for name in LABELS:
        page = real_page(name, corpora, work)
        chance = Chance(_SEED, *name.encode())
        yield rows_of(page, chance, 1500, weight=2)
        yield rows_of(recast(page, chance), chance, 1500, weight=2)
        for number in range(_PARTS + _LESSONS):
            chance = Chance(_SEED, number, *name.encode())
            yield rows_of(altered_part(page, chance, number >= _PARTS), chance, 200)


def write_weights(pages: list[tuple[Rows, Rows]]) -> None:
    stored: dict[str, Array] = {}
    for (kind, settings), parts in zip(_NETWORKS.items(), zip(*pages, strict=True), strict=True):
        rows = joined(list(parts))
        layers = averaged([fitted(rows, *settings, Chance(_SEED, member)) for member in range(_MEMBERS)])
        stored |= {f"{kind}{number}": layer for number, layer in enumerate(layers)}
        wrong = (activations(layers, rows.features)[-1].argmax(axis=1) == NOISE) != (rows.classes == NOISE)
        share = np.average(wrong, weights=rows.weights)
        print(f"{kind}: {np.bincount(rows.classes)} of each class; {share:.1%} wrong")
    np.savez(WEIGHTS, allow_pickle=False, **stored)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a folder for the prepared real pages")
    parser.add_argument("corpora", type=Path, nargs="+", help="folders with the pages that labels.json names")
    args = parser.parse_args()
    args.work.mkdir(parents=True, exist_ok=True)
    cv2.setNumThreads(1)
    write_weights(list(examples(args.corpora, args.work)))


if __name__ == "__main__":
    main()
