"""The service's latency, speed and memory. Run it on a quiet Linux machine with two free cores.

python -m benchmarks.service_load [PART ...] [--corpus FOLDER] [--option effort=fast]
"""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from benchmarks.live_service import Upload
from benchmarks.service_polling import measure_listing, measure_polling
from benchmarks.service_scans import A4, as_upload, drawn_page, option
from benchmarks.service_workers import (
    measure_growth,
    measure_memory,
    measure_overhead,
    measure_pixels,
    measure_scaling,
)

PARTS = ("polling", "listing", "scaling", "overhead", "memory", "growth", "pixels")
_SCAN_SUFFIXES = (".tif", ".tiff", ".png", ".jpg", ".jpeg", ".jp2")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; default all")
    parser.add_argument("--corpus", type=Path, help="scans for scaling and overhead; default drawn pages")
    parser.add_argument("--pages", type=int, default=12, help="for scaling and overhead")
    parser.add_argument("--option", type=option, action="append", metavar="NAME=VALUE", default=[])
    parser.add_argument("--tiny", action="store_true", help="only check that the benchmark runs")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    options = dict(args.option)
    jobs, seconds, run_length, size = (200, 1, 20, (1300, 800)) if args.tiny else (10_000, 8, 500, A4)
    pages = cache(lambda: _pages(args.corpus, 2 if args.tiny else args.pages))
    measures: dict[str, Callable[[Path], Iterator[str]]] = {
        "polling": lambda folder: measure_polling(folder, jobs, seconds),
        "listing": lambda folder: measure_listing(folder, jobs, seconds),
        "scaling": lambda folder: measure_scaling(folder, pages(), options),
        "overhead": lambda folder: measure_overhead(folder, pages(), options),
        "memory": lambda folder: measure_memory(folder, size, options),
        "growth": lambda folder: measure_growth(folder, run_length, options),
        "pixels": lambda folder: measure_pixels(folder, size, options),
    }
    for part in args.parts or PARTS:
        with tempfile.TemporaryDirectory() as folder:
            for line in measures[part](Path(folder)):
                print(f"{part:9} {line}", flush=True)


def _pages(corpus: Path | None, count: int) -> list[Upload]:
    if corpus is None:
        return [as_upload(f"page-{seed}", drawn_page(seed, (1240, 900))) for seed in range(count)]
    scans = sorted(path for path in corpus.iterdir() if path.suffix.lower() in _SCAN_SUFFIXES)
    return [(path.name, path.read_bytes()) for path in scans[:count]]


if __name__ == "__main__":
    main()
