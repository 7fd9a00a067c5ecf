"""Does the gain belong to the page or to Tesseract? RapidOCR reads the raw scans and the results.

Run it with `uv run --with rapidocr --with onnxruntime`; neither is a dependency of Inkwise.
"""

import argparse
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from statistics import mean
from typing import Any

import cv2

from benchmarks.corpus import Sample, load_corpus
from benchmarks.remembered_ocr import on_every_core, remembered, stock_tesseract
from benchmarks.word_accuracy import word_f1
from inkwise.decode.reader import read_page
from inkwise.model.pixels import Array

_BLACK_LETTER = ("frk", "deu_latf")  # RapidOCR has no model for it


@cache
def _engine() -> Any:
    threads = {f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")}
    return import_module("rapidocr").RapidOCR(params={**threads, "Global.log_level": "error"})


def rapid_text(image: Array) -> str:
    colour = cv2.cvtColor(image, cv2.COLOR_GRAY2BGR if image.ndim == 2 else cv2.COLOR_RGB2BGR)
    return remembered(image, "rapidocr", lambda: "\n".join(_engine()(colour, use_cls=False).txts or ()))[0]


def measure(results: Path, sample: Sample) -> list[float]:
    images = sample.page().pixels, read_page(results / f"{sample.name}.tif").pixels
    texts = [*(stock_tesseract(image, sample.lang)[0] for image in images), *map(rapid_text, images)]
    return [word_f1(text, sample.truth) for text in texts]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("results", type=Path, help="a folder of SET/PAGE.tif, as word_quality --out keeps")
    parser.add_argument("--every", type=int, default=1, help="take every n-th page of each set")
    args = parser.parse_args()
    samples = [one for one in load_corpus(args.corpus, args.every) if one.lang not in _BLACK_LETTER]
    rows = dict(zip(samples, on_every_core(partial(measure, args.results), samples), strict=True))
    table = {
        name: [mean(column) for column in zip(*(rows[s] for s in samples if s.set_name == name), strict=True)]
        for name in dict.fromkeys(sample.set_name for sample in samples)
    }
    table[f"mean, {len(samples)} pages"] = [mean(column) for column in zip(*table.values(), strict=True)]
    print(f"| Set | Tesseract, raw | Tesseract, result | RapidOCR, raw | RapidOCR, result |\n{'|---' * 5}|")
    for name, figures in table.items():
        print(f"| {name} |", " | ".join(f"{figure:.1f}" for figure in figures), "|")


if __name__ == "__main__":
    main()
