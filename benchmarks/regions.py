"""How many pictures the map of regions finds, with no OCR: python -m benchmarks.regions CORPUS...

A set's SOURCE.json may give each page's `pictures` as left, top, right and bottom in shares of the page. A
picture is found if 80% of it is covered, and a page is overmarked by 3% of its area. Other pages are plain.
"""

import argparse
import json
import time
from statistics import median

import numpy as np

from benchmarks.corpus import add_corpus_arguments, chosen_samples
from inkwise.analysis.regions import find_regions
from inkwise.model.pixels import Array

_GRID, _SLACK = 200, 4  # cells; the labels are true to about that many


def _painted(boxes: Array, margin: int = 0) -> Array:
    mask = np.zeros((_GRID, _GRID), bool)
    for left, top, right, bottom in np.rint(_GRID * boxes.reshape(-1, 4)).astype(int):
        mask[max(0, top - margin) : bottom + margin, max(0, left - margin) : right + margin] = True
    return mask


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add_corpus_arguments(parser)
    found, overmarked, seconds = [], 0, []
    for sample in chosen_samples(parser.parse_args()):
        about = json.loads(sample.path.with_name("SOURCE.json").read_text(encoding="utf-8"))
        true = np.array(about.get("pages", {}).get(sample.path.stem, {}).get("pictures", []))
        pixels, started = sample.page().pixels, time.process_time()
        regions = find_regions(pixels)
        boxes, _ = regions.pictures(), regions.sheet()
        seconds.append(time.process_time() - started)
        marked = _painted(
            np.array([(b.x, b.y, b.right, b.bottom) for b in boxes]).reshape(-1, 4)
            / (pixels.shape[1::-1] * 2)
        )
        own, extra = (
            [bool(marked[_painted(box)].mean() >= 0.8) for box in true],
            marked & ~_painted(true, _SLACK),
        )
        found += own
        overmarked += extra.mean() > 0.03
        if not all(own) or (boxes and not own) or extra.mean() > 0.03:
            print(f"{sample.name}: {sum(own)} of {len(own)} found, {extra.mean():.1%} marked beside them")
    print(f"{sum(found)} of {len(found)} pictures found; {overmarked} of {len(seconds)} pages overmarked")
    print(f"CPU seconds for a page: {median(seconds):.2f} in the median, {max(seconds):.2f} at most")


if __name__ == "__main__":
    main()
