"""What cropping, dewarping and toning do to the words read, and what they cost.

python -m benchmarks.geometry words CORPUS --without '' --with crop=page,dewarp=true [--rival FOLDER]
python -m benchmarks.geometry crop|cost|composed CORPUS
python -m benchmarks.geometry spreads FOLDER
"""

import argparse
import json
from collections import defaultdict
from pathlib import Path
from statistics import fmean

import cv2
import numpy as np

from benchmarks.corpus import Sample, add_corpus_arguments, chosen_samples
from benchmarks.masters import BEDS, VIEWS, Composed, blank, composed
from benchmarks.second_engine import rapid_text
from benchmarks.stock_tesseract import cpu_seconds, stock_tesseract
from benchmarks.word_accuracy import word_f1
from inkwise.decode.reader import read_page
from inkwise.geometry.alignment import Alignment
from inkwise.geometry.perspective import Crop
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.model.page import Page
from inkwise.model.pixels import Array
from inkwise.options import Options
from inkwise.pipeline import binarize_page
from inkwise.prepare.cuts import cuts
from inkwise.prepare.master import Master
from inkwise.prepare.shaping import dewarped
from inkwise.prepare.view import PageView
from inkwise.render.canvas import Canvas

_RAW = "raw"


def _result(sample: Sample, settings: str, args: argparse.Namespace) -> Array:
    if settings == _RAW:
        return sample.page().pixels
    changes = dict(pair.split("=") for pair in settings.split(",") if pair)
    method = json.loads(_report(sample, args).read_bytes())["recipe"] if args.plans else args.method
    options = Options.parse(lang=sample.lang, effort=args.effort, method=method, **changes)
    return binarize_page(sample.page(), options).image


def _report(sample: Sample, args: argparse.Namespace) -> Path:
    return Path(args.plans, f"{sample.name}.json")


def _words(sample: Sample, args: argparse.Namespace) -> dict[str, float]:
    images = {name: _result(sample, vars(args)[name], args) for name in ("without", "with")}
    if args.rival:
        flat = args.rival / f"{sample.path.stem}_thresh.png"  # it gives none where it finds no lines
        images["rival"] = read_page(flat if flat.exists() else sample.path).pixels
    row = {name: word_f1(stock_tesseract(one, sample.lang)[0], sample.truth) for name, one in images.items()}
    if args.ppocr:
        row |= {f"PP-OCR {name}": word_f1(rapid_text(one), sample.truth) for name, one in images.items()}
    return row


def _cost(sample: Sample, _: argparse.Namespace) -> dict[str, float]:
    """In passes of stock Tesseract over the scan. The type is measured anyway, so that is not counted."""
    page, options = sample.page(), Options(lang=sample.lang, crop="page", split="auto")
    one_pass = stock_tesseract(page.pixels, sample.lang)[1]
    started = cpu_seconds()
    shapes = [Alignment(cut.crop) for cut in cuts(page, None, options)]
    views = [PageView(Canvas(page.pixels, shape), shape) for shape in shapes]
    cutting = cpu_seconds() - started
    height = fmean(view.survey.height for view in views)
    started = cpu_seconds()
    flat = [dewarped(view, page.pixels) for view in views]
    return {
        "crop and split": cutting / one_pass,
        "dewarp": (cpu_seconds() - started) / one_pass,
        "parts": len(views),
        "dewarped": fmean(bool(view.shape.dewarp) for view in flat),
        "type": height,
    }


def _crop(sample: Sample, args: argparse.Namespace) -> dict[str, float]:
    """A page that is not cropped keeps its pixels, and so is not read."""
    found = cuts(sample.page(), None, Options(crop="page", split="auto"))
    row = _words(sample, args) if found[0].crop and len(found) == 1 else {"with": 0, "without": 0}
    return {"split": len(found) - 1, "cropped": bool(found[0].crop), "gain": row["with"] - row["without"]}


def _crops(pixels: Array) -> list[Array]:
    found = cuts(Page(pixels), None, Options(crop="page", split="auto"))
    return [np.array((cut.crop or Crop.to(Box.of(pixels))).corners, np.float32) for cut in found]


def _spreads(folder: Path) -> None:
    """Its SOURCE.json gives each image's `pages_shown`."""
    listed = json.loads((folder / "SOURCE.json").read_text(encoding="utf-8"))["pages"]
    wrong: dict[str, list[str]] = {view: [] for view in VIEWS}
    for name, about in listed.items():
        pixels = read_page(next(folder.glob(f"{name}.*"))).pixels
        for view, seen in VIEWS.items():
            if len(cuts(Page(seen(pixels)), None, Options(split="auto"))) != about["pages_shown"]:
                wrong[view].append(name)
    for view, names in wrong.items():
        print(f"{view}: {len(listed) - len(names)} of {len(listed)} are right", *names)


def _composed(samples: list[Sample], seed: int) -> None:
    """On each bed: single pages, spreads, and spreads with a blank page."""
    small = (reduced(sample.page().pixels, 1100) for sample in samples)
    pages = [one for one in small if 0.55 < one.shape[1] / len(one) < 0.9 and not Master(one).page()]
    rng = np.random.default_rng(seed)
    for bed in BEDS:
        rows = []
        for kind in range(15):
            one, other = (pages[index] for index in rng.integers(len(pages), size=2))
            leaves = ([one], [one, cv2.resize(other, one.shape[1::-1])], [one, blank(one)])[kind % 3]
            rows.append(_graded(composed(leaves[:: rng.choice([1, -1])], bed, rng)))
        _print(bed, rows)


def _graded(master: Composed) -> dict[str, float]:
    crops = _crops(master.pixels)
    letters = np.concatenate(master.letters).tolist()
    return {
        "right": len(crops) == len(master.letters),
        "tight": sum(map(cv2.contourArea, crops)) < 1.12 * cv2.contourArea(master.sheet.astype(np.float32)),
        "cuts a letter": any(
            all(cv2.pointPolygonTest(crop, at, False) < 0 for crop in crops) for at in letters
        ),
    }


def _print(name: str, rows: list[dict[str, float]]) -> dict[str, float]:
    means = {key: fmean(row[key] for row in rows) for key in rows[0]}
    print(f"{name:32}", *(f"{key} {value:.2f} " for key, value in means.items()), flush=True)
    return means


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("measure", choices=["words", "crop", "cost", "spreads", "composed"])
    add_corpus_arguments(parser)
    parser.add_argument("--sets", nargs="*", help="only these")
    parser.add_argument("--effort", default="fast")
    parser.add_argument("--method", help="in place of the search")
    parser.add_argument("--plans", type=Path, help="replay the pages that word_quality --out kept there")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--without", default="", help=f"options as KEY=VALUE,...; or {_RAW} for the scan")
    parser.add_argument("--with", default="crop=page")
    parser.add_argument("--rival", type=Path, help="the folder in which page-dewarp was run on the pages")
    parser.add_argument("--ppocr", action="store_true", help="read with PP-OCR too")
    args = parser.parse_args()
    if args.measure == "spreads":
        return _spreads(args.corpora[0])
    samples = [one for one in chosen_samples(args) if not args.sets or one.set_name in args.sets]
    if args.measure == "composed":
        return _composed(samples, args.seed)
    measure, sets = {"words": _words, "crop": _crop, "cost": _cost}[args.measure], defaultdict(list)
    for sample in samples:
        if not args.plans or _report(sample, args).exists():
            sets[sample.set_name].append(_print(sample.name, [measure(sample, args)]))
    _print("mean of the sets", [_print(name, rows) for name, rows in sets.items()])
    return None


if __name__ == "__main__":
    main()
