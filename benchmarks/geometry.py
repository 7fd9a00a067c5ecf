"""What cropping, dewarping and toning do to the words read, and what they cost.

python -m benchmarks.geometry words CORPUS --without '' --with crop=page,dewarp=true [--rival FOLDER]
python -m benchmarks.geometry cost CORPUS
python -m benchmarks.geometry spreads FOLDER
"""

import argparse
import json
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from benchmarks.corpus import Sample, add_corpus_arguments, chosen_samples
from benchmarks.remembered_ocr import cpu_seconds, stock_tesseract
from benchmarks.second_engine import rapid_text
from benchmarks.word_accuracy import word_f1
from inkwise.decode.reader import read_page
from inkwise.geometry.alignment import Alignment
from inkwise.model.pixels import Array
from inkwise.options import Options
from inkwise.pipeline import binarize_page
from inkwise.search.context import Setup
from inkwise.search.cuts import cuts
from inkwise.search.flattening import dewarped
from inkwise.search.view import PageView

_RAW = "raw"


def _result(sample: Sample, settings: str, effort: str) -> Array:
    if settings == _RAW:
        return sample.page().pixels
    changes = dict(pair.split("=") for pair in settings.split(",") if pair)
    return binarize_page(sample.page(), Options.parse(lang=sample.lang, effort=effort, **changes)).image


def _words(sample: Sample, args: argparse.Namespace) -> dict[str, float]:
    images = {name: _result(sample, vars(args)[name], args.effort) for name in ("without", "with")}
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
    session, one_pass = Setup().session(options), stock_tesseract(page.pixels, sample.lang)[1]
    started = cpu_seconds()
    shapes = [Alignment(cut.crop) for cut in cuts(page, None, options)]
    views = [PageView.cut_from(page.pixels, shape) for shape in shapes]
    cutting = cpu_seconds() - started
    height = fmean(view.layout.type_height for view in views)
    started = cpu_seconds()
    flat = [dewarped(view, page.pixels, session) for view in views]
    return {
        "crop and split": cutting / one_pass,
        "dewarp": (cpu_seconds() - started) / one_pass,
        "parts": len(views),
        "dewarped": fmean(bool(view.shape.dewarp) for view in flat),
        "type": height,
    }


def _spreads(folder: Path) -> None:
    """Its SOURCE.json gives each image's `pages_shown`."""
    listed = json.loads((folder / "SOURCE.json").read_text(encoding="utf-8"))["pages"]
    found = {
        name: len(cuts(read_page(next(folder.glob(f"{name}.*"))), None, Options(split="auto")))
        for name in listed
    }
    wrong = [name for name, about in listed.items() if found[name] != about["pages_shown"]]
    print(f"{len(listed) - len(wrong)} of {len(listed)} are right; wrong: {wrong}")


def _print(name: str, rows: list[dict[str, float]]) -> dict[str, float]:
    means = {key: fmean(row[key] for row in rows) for key in rows[0]}
    print(f"{name:32}", *(f"{key} {value:.2f} " for key, value in means.items()), flush=True)
    return means


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("measure", choices=["words", "cost", "spreads"])
    add_corpus_arguments(parser)
    parser.add_argument("--sets", nargs="*", help="only these")
    parser.add_argument("--effort", default="fast")
    parser.add_argument("--without", default="", help=f"options as KEY=VALUE,...; or {_RAW} for the scan")
    parser.add_argument("--with", default="crop=page")
    parser.add_argument("--rival", type=Path, help="the folder in which page-dewarp was run on the pages")
    parser.add_argument("--ppocr", action="store_true", help="read with PP-OCR too")
    args = parser.parse_args()
    if args.measure == "spreads":
        return _spreads(args.corpora[0])
    measure, sets = {"words": _words, "cost": _cost}[args.measure], defaultdict(list)
    for sample in chosen_samples(args):
        if not args.sets or sample.set_name in args.sets:
            sets[sample.set_name].append(_print(sample.name, [measure(sample, args)]))
    _print("mean of the sets", [_print(name, rows) for name, rows in sets.items()])
    return None


if __name__ == "__main__":
    main()
