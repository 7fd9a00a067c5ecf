"""Draws the pages of `benchmarks.damage` as a corpus for `benchmarks.word_quality`: a set for each kind."""

import argparse
import json
from itertools import count
from pathlib import Path

from PIL import Image

from benchmarks.damage import DAMAGE, damaged_page


def draw_corpus(out: Path, pages: int, seed: int) -> None:
    seeds = count(seed)
    for kind in (kind for kind in DAMAGE if kind != "clean"):
        (out / kind).mkdir(parents=True, exist_ok=True)
        (out / kind / "SOURCE.json").write_text(json.dumps({"tesseract_lang": "eng"}))
        for number in range(pages):
            scan, text = damaged_page(kind, next(seeds), lines=12, width=1200)
            Image.fromarray(scan).save(out / kind / f"{number}.png", dpi=(300, 300))
            (out / kind / f"{number}.gt.txt").write_text(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    parser.add_argument("--pages", type=int, default=3, help="of each kind")
    parser.add_argument("--seed", type=int, default=1000, help="the first; the tests use those below 100")
    args = parser.parse_args()
    draw_corpus(args.out, args.pages, args.seed)


if __name__ == "__main__":
    main()
