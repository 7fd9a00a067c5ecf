"""The time and the peak memory of one page with text, for drawn sheets of several sizes."""

import argparse
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import cv2
import numpy as np

import inkwise
from benchmarks.damage import damaged_page

_A4 = 2480, 3508  # at 300 dpi


def measure(across: int, down: int) -> str:
    """Of that many A4 sheets side by side, in colour, each with two columns of 62 lines."""
    cv2.setNumThreads(1)
    columns = [
        damaged_page("clean", seed, lines=62, width=_A4[0] // 2)[0] for seed in range(2 * across * down)
    ]
    sheet = np.vstack([np.hstack(columns[row::down]) for row in range(down)])
    page = cv2.cvtColor(sheet, cv2.COLOR_GRAY2RGB)
    del columns, sheet
    started = time.process_time()
    reading = inkwise.binarize(page, text="txt", input_dpi=300, threads=1).report.reading
    seconds, peak = time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"| {page.size / 3e6:.0f} | {len(reading.lines) if reading else 0} | {seconds:.0f} | {peak:.0f} |"


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print("| Megapixels | Lines | CPU seconds | Peak MB |\n|--:|--:|--:|--:|")
    for size in ((1, 1), (3, 2)):
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            print(fresh.submit(measure, *size).result(), flush=True)


if __name__ == "__main__":
    main()
