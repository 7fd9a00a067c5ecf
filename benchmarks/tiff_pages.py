"""The time to read one page of a TIFF, by the number of its pages: `python -m benchmarks.tiff_pages`."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import tifffile

from inkwise.decode.reader import read_page

_PAGE = np.random.default_rng(0).integers(0, 255, (100, 100), np.uint8)  # small, so that the walk shows


def milliseconds_a_page(source: Path | bytes, count: int) -> float:
    started = time.process_time()
    for index in range(count):
        read_page(source, index)
    return 1000 * (time.process_time() - started) / count


def main() -> None:
    print("| Pages | From a path, ms a page | From bytes, ms a page |\n|---|---|---|")
    with TemporaryDirectory() as folder:
        for count in (200, 2000):
            path = Path(folder, f"{count}.tif")
            with tifffile.TiffWriter(path) as writer:
                for _ in range(count):
                    writer.write(_PAGE, compression="zlib", metadata=None)
            times = (milliseconds_a_page(source, count) for source in (path, path.read_bytes()))
            print(f"| {count} | {' | '.join(f'{each:.1f}' for each in times)} |")


if __name__ == "__main__":
    main()
