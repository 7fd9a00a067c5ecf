"""The time to read one page of a TIFF or a PDF, by its number of pages: `python -m benchmarks.long_files`."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import tifffile
from PIL import Image

from inkwise.decode.reader import read_page

_PAGE = np.random.default_rng(0).integers(0, 255, (100, 100), np.uint8)  # small, so that the walk shows


def write_tiff(path: Path, count: int) -> None:
    with tifffile.TiffWriter(path) as writer:
        for _ in range(count):
            writer.write(_PAGE, compression="zlib", metadata=None)


def write_pdf(path: Path, count: int) -> None:
    page = Image.fromarray(_PAGE)
    page.save(path, save_all=True, append_images=[page] * (count - 1), resolution=300)


def milliseconds_a_page(source: Path | bytes, count: int) -> float:
    started = time.process_time()
    for index in range(count):
        read_page(source, index)
    return 1000 * (time.process_time() - started) / count


def main() -> None:
    print("| File | Pages | From a path, ms a page | From bytes, ms a page |\n|---|---|---|---|")
    with TemporaryDirectory() as folder:
        for kind, write in (("tif", write_tiff), ("pdf", write_pdf)):
            for count in (100, 1000):
                write(path := Path(folder, f"{count}.{kind}"), count)
                read_page(path)  # so that no import is timed
                times = (milliseconds_a_page(source, count) for source in (path, path.read_bytes()))
                print(f"| {kind} | {count} | {' | '.join(f'{each:.1f}' for each in times)} |")


if __name__ == "__main__":
    main()
