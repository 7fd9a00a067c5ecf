"""Sauvola on an A4 page at 300 dpi, on one thread, against Doxa in the same run."""

import argparse
import sys
import time
from collections.abc import Callable

import cv2
import doxapy  # type: ignore[import-not-found]
import numpy as np

from benchmarks.damage import damaged_page
from inkwise.model.pixels import Bitmap, Grey
from inkwise.render.methods.classical.sauvola import Sauvola

_A4 = (3508, 2480)
_TARGET = 1.7


def doxa(algorithm: str, grey: Grey, w: int, k: float) -> Bitmap:
    bitmap = np.empty(grey.shape, np.uint8)
    binarization = doxapy.Binarization(getattr(doxapy.Binarization.Algorithms, algorithm))
    binarization.initialize(np.ascontiguousarray(grey))
    binarization.to_binary(bitmap, {"window": w, "k": k})
    return bitmap


def _milliseconds(work: Callable[[], Bitmap]) -> float:
    start = time.process_time()
    work()
    return 1000 * (time.process_time() - start)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=15, help="the quickest counts")
    runs = parser.parse_args().runs
    cv2.setNumThreads(1)
    page = np.tile(damaged_page("stains", lines=15, width=_A4[1])[0], (4, 1))[: _A4[0]]
    rivals = (lambda: Sauvola(w=41, k=0.3).apply(page), lambda: doxa("SAUVOLA", page, 41, 0.3))
    ours, theirs = np.min([[_milliseconds(rival) for rival in rivals] for _ in range(runs)], axis=0)
    print(f"Inkwise {ours:.0f} ms, Doxa {theirs:.0f} ms of CPU: {theirs / ours:.2f} times as fast")
    print(f"{np.mean(rivals[0]() == rivals[1]()):.4%} of the pixels agree")
    return int(theirs / ours < _TARGET)


if __name__ == "__main__":
    sys.exit(main())
