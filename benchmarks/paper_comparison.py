"""The comparison of Rangoni, Shafait and Breuel: fixed Sauvola settings against their search."""

import argparse
from collections import Counter
from itertools import groupby
from pathlib import Path
from statistics import mean

from benchmarks.corpus import Sample, load_corpus
from benchmarks.stock_tesseract import on_every_core, stock_tesseract
from benchmarks.word_accuracy import word_f1
from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.tesseract.engine import open_reader
from inkwise.options import Options
from inkwise.pipeline import binarize_page
from inkwise.reading.dictionary_ratio import line_ratio

_FIXED = ((15, 0.2), (15, 0.5), (14, 0.34), (40, 0.3), (60, 0.4))
_WAYS = {
    **{f"Sauvola ({w}, {k})": Options(method=f"sauvola:w={w},k={k}") for w, k in _FIXED},
    **{f"Search on {count} lines": Options(search="paper", lines=count) for count in (5, 8, 10)},
    "Search on the page": Options(search="paper-page"),
}


def measure(sample: Sample) -> dict[str, tuple[float, float, str]]:
    """Each way's whole-page dictionary ratio, word F1 and recipe."""
    page, lexicon, rows = sample.page(), Lexicon(sample.lang), {}
    for way, options in _WAYS.items():
        result = binarize_page(page, options.model_copy(update={"lang": sample.lang}))
        ratio = line_ratio(open_reader("tesserocr", sample.lang, False).read(result.image), lexicon)
        f1 = word_f1(stock_tesseract(result.image, sample.lang)[0], sample.truth)
        rows[way] = 100 * ratio, f1, result.report.recipe
    return rows


def print_winners(way: str, winners: Counter[str]) -> None:
    grid = Options()
    print(f"\n{way}: pages won by each setting (Otsu {winners['otsu']}, range {winners['range']})\n")
    print("W \\ K", *(f"{k:4}" for k in grid.grid_k))
    for w in grid.grid_w:
        print(f"{w:5}", *(f"{winners[f'sauvola:w={w},k={k}'] or '.':>4}" for k in grid.grid_k))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--per-set", type=int, help="only the shortest pages of each set, this many")
    parser.add_argument("--most-words", type=int, default=10**9, help="leave out longer pages")
    args = parser.parse_args()
    short = [sample for sample in load_corpus(args.corpus) if len(sample.truth.split()) <= args.most_words]
    samples = [
        sample
        for _, group in groupby(short, key=lambda sample: sample.set_name)
        for sample in sorted(group, key=lambda sample: len(sample.truth.split()))[: args.per_set]
    ]
    rows = on_every_core(measure, samples)
    raw = mean(word_f1(stock_tesseract(one.page().pixels, one.lang)[0], one.truth) for one in samples)
    print(f"{len(samples)} pages\n\n| Way | Dictionary ratio | Word F1 |\n|---|---|---|")
    print(f"| Raw scan | | {raw:.1f} |")
    for way in _WAYS:
        print(
            f"| {way} | {mean(row[way][0] for row in rows):.1f} | {mean(row[way][1] for row in rows):.1f} |"
        )
    for way in list(_WAYS)[-2:]:
        print_winners(way, Counter(row[way][2] for row in rows))


if __name__ == "__main__":
    main()
