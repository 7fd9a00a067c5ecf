"""Does the gain belong to the page or to Tesseract? RapidOCR, as it ships, reads scans and results."""

import argparse
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np
from PIL import Image

from benchmarks.corpus import Sample, add_corpus_arguments, chosen_samples
from benchmarks.pixel_quality import markdown_header, markdown_row
from benchmarks.stock_tesseract import on_every_core, remembered, stock_tesseract
from benchmarks.word_accuracy import word_f1
from inkwise.decode.reader import read_page
from inkwise.model.pixels import Array

_LEFT_OUT = ("frk", "deu_latf", "rus")  # RapidOCR was not made for black letter, and has no Cyrillic
_LONGEST_SIDE = 2000  # it would shrink a larger image itself, without smoothing


@cache
def rapid_ocr() -> Any:
    threads = {f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")}
    return import_module("rapidocr").RapidOCR(params={**threads, "Global.log_level": "error"})


def as_shown(image: Array) -> Array:
    """Gives the image as RapidOCR takes it: in BGR, and no larger than it accepts."""
    shown = Image.fromarray(image).convert("RGB")
    shown.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE), Image.Resampling.LANCZOS, reducing_gap=None)
    return np.asarray(shown)[:, :, ::-1].copy()


def rapid_text(image: Array) -> str:
    shown = as_shown(image)
    return remembered(
        shown, "rapidocr", lambda: "\n".join(rapid_ocr()(shown, use_det=True, use_cls=False).txts or ())
    )[0]


def measure(results: Path, sample: Sample) -> list[float]:
    images = sample.page().pixels, read_page(results / f"{sample.name}.tif").pixels
    texts = [*(stock_tesseract(image, sample.lang)[0] for image in images), *map(rapid_text, images)]
    delivered = results / f"{sample.name}.txt"
    texts.append(delivered.read_text(encoding="utf-8") if delivered.exists() else "")
    return [word_f1(text, sample.truth) for text in texts]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_corpus_arguments(parser)
    parser.add_argument(
        "--results", type=Path, required=True, help="a folder of SET/PAGE.tif, as word_quality --out keeps"
    )
    args = parser.parse_args()
    samples = [one for one in chosen_samples(args) if one.lang not in _LEFT_OUT]
    rows = dict(zip(samples, on_every_core(partial(measure, args.results), samples), strict=True))
    table = {
        name: [mean(column) for column in zip(*(rows[s] for s in samples if s.set_name == name), strict=True)]
        for name in dict.fromkeys(sample.set_name for sample in samples)
    }
    table[f"mean, {len(samples)} pages"] = [mean(column) for column in zip(*table.values(), strict=True)]
    columns = ("Tesseract, raw", "Tesseract, result", "RapidOCR, raw", "RapidOCR, result", "Delivered text")
    print(markdown_header("Set", columns))
    for name, figures in table.items():
        print(markdown_row(name, figures))


if __name__ == "__main__":
    main()
