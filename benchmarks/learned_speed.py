"""CPU time and peak memory of `learned` on one thread, beside Doxa's best methods and stock Tesseract.

The page is A4 at 300 dpi in colour, full of type. Each figure comes from a process of its own.
"""

import argparse
import math
import multiprocessing
import os
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor

import cv2
import numpy as np
import pytesseract

import inkwise
from benchmarks.damage import damaged_page
from benchmarks.sauvola_speed import doxa
from inkwise.imaging.colour import to_grey
from inkwise.model.pixels import Array

_A4 = (3508, 2480)
_MOST_MEGABYTES = 600
_MOST_GROWTH = 12  # of the time, for ten times the pixels

WAYS: dict[str, Callable[[Array], object]] = {
    "learned": lambda page: inkwise.binarize(page, method="learned"),
    "Doxa ISauvola": lambda page: doxa("ISAUVOLA", to_grey(page), 75, 0.2),
    "Doxa Wolf": lambda page: doxa("WOLF", to_grey(page), 75, 0.2),
    "Doxa Gatos": lambda page: doxa("GATOS", to_grey(page), 75, 0.2),
    "Tesseract": lambda page: pytesseract.image_to_string(to_grey(page)),
}


def _page(sheets: float) -> Array:
    height, width = (round(side * math.sqrt(sheets)) for side in _A4)
    block = damaged_page("stains", lines=15, width=min(width, _A4[1]))[0]
    grey = np.pad(block, [(0, max(0, height - len(block))), (0, width - block.shape[1])], "wrap")[:height]
    return cv2.merge([grey, grey, cv2.convertScaleAbs(grey, alpha=0.9)])


def _cpu_seconds() -> float:
    children = os.times()
    return time.process_time() + children.children_user + children.children_system


def _cost(way: str, sheets: float) -> tuple[float, float]:
    """Seconds, and the megabytes of the whole process."""
    os.environ["OMP_THREAD_LIMIT"] = "1"
    cv2.setNumThreads(1)
    WAYS[way](_page(0.01))  # loads the code and the weights
    page, started = _page(sheets), _cpu_seconds()
    WAYS[way](page)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return _cpu_seconds() - started, peak / (1024**2 if sys.platform == "darwin" else 1024)


def _measured(way: str, sheets: float) -> tuple[float, float]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        seconds, megabytes = process.submit(_cost, way, sheets).result()
    memory = "" if way == "Tesseract" else f"{megabytes:.0f}"
    print(f"| {way} | {sheets:g} | {seconds:.2f} | {memory} |", flush=True)
    return seconds, megabytes


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print("| Way | A4 sheets | CPU seconds | Peak MB |\n|---|--:|--:|--:|")
    seconds, megabytes = {way: _measured(way, 1) for way in WAYS}["learned"]
    growth = _measured("learned", 10)[0] / seconds
    print(f"\nTen times the pixels take {growth:.1f} times as long")
    return int(megabytes > _MOST_MEGABYTES or growth > _MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
