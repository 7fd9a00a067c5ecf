"""Word accuracy, harm and cost of each way to binarize, as stock Tesseract reads the results."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import mean, median

from benchmarks.corpus import Sample, add_corpus_arguments, chosen_samples
from benchmarks.pixel_quality import markdown_header
from benchmarks.stock_tesseract import cpu_seconds, on_every_core, stock_tesseract
from benchmarks.ways import WAYS
from benchmarks.word_accuracy import word_f1
from inkwise.model.report import Report
from inkwise.result import Result

_HARM = 2  # points of word F1 below the raw scan
_DOUBTS = {"low_confidence", "worse_than_original", "ink_lost", "unreadable"}


@dataclass(frozen=True)
class Row:
    sample: Sample
    raw: float
    image: float
    text: float | None  # of the text that Inkwise delivers
    in_order: float | None  # of that text too
    seconds: float
    plain_seconds: float
    report: Report

    @property
    def harmed(self) -> bool:
        return self.image < self.raw - _HARM


def measure(way: str, out: Path | None, sample: Sample) -> Row:
    started = cpu_seconds()
    result = WAYS[way](page := sample.page(), sample.lang)
    seconds = cpu_seconds() - started
    if out:
        for suffix in (".tif", ".json", *([".txt"] if result.report.reading else [])):
            Result(*result).save(out / way / f"{sample.name}{suffix}")
    raw_text, plain_seconds = stock_tesseract(page.pixels, sample.lang)
    reading, f1 = result.report.reading, partial(word_f1, truth=sample.truth, by_letters=sample.by_letters)
    text = Result(*result).text if reading else ""
    return Row(
        sample,
        raw=f1(raw_text),
        image=f1(stock_tesseract(result.image, sample.lang)[0]),
        text=f1(text) if reading else None,
        in_order=f1(text, in_order=True) if reading else None,
        seconds=seconds,
        plain_seconds=plain_seconds,
        report=result.report.model_copy(update={"reading": None}),
    )


def by_set(rows: Sequence[Row], value: Callable[[Row], float]) -> dict[str, float]:
    names = dict.fromkeys(row.sample.set_name for row in rows)
    return {name: mean(value(row) for row in rows if row.sample.set_name == name) for name in names}


def overall(rows: Sequence[Row], value: Callable[[Row], float]) -> float:
    """Each set weighs the same, whatever its number of pages."""
    return mean(by_set(rows, value).values())


def summary(rows: Sequence[Row]) -> str:
    raw, image = overall(rows, lambda row: row.raw), overall(rows, lambda row: row.image)
    text, in_order = overall(rows, lambda row: row.text or 0), overall(rows, lambda row: row.in_order or 0)
    has_text = any(row.text is not None for row in rows)
    cells = (
        f"{raw:.1f}",
        f"{image:.1f}",
        f"{(image - raw) / max(1, 100 - raw):.1%}",
        f"{median(row.image - row.raw for row in rows):+.1f}",
        f"{text:.1f}" if has_text else "",
        f"{in_order:.1f}" if has_text else "",
        f"{overall(rows, lambda row: row.harmed):.1%}",
        f"{sum(row.seconds for row in rows) / sum(row.plain_seconds for row in rows):.2f}",
    )
    return " | ".join(cells)


def flag_summary(rows: Sequence[Row]) -> str:
    fifth = max(1, len(rows) // 5)
    lowest = {row.sample for row in sorted(rows, key=lambda row: row.report.score or 0)[:fifth]}
    worst = {row.sample for row in sorted(rows, key=lambda row: row.image)[:fifth]}
    flagged = [row for row in rows if _DOUBTS & set(row.report.flags)]
    error = mean(abs(100 * (row.report.score or 0) - row.image) for row in rows)
    return (
        f"the lowest fifth by score holds {len(lowest & worst) / fifth:.0%} of the worst fifth; "
        f"score off by {error:.1f} points; {len(flagged) / len(rows):.0%} of pages flagged; "
        f"{sum(row.harmed for row in flagged)} of {sum(row.harmed for row in rows)} harmed pages flagged; "
        f"{sum('ink_lost' in row.report.flags for row in rows)} have ink_lost"
    )


def print_way(way: str, rows: list[Row], each_page: bool) -> None:
    columns = "Raw F1", "F1", "Errors removed", "Median gain", "Text F1", "In order", "Harmed", "Cost"
    print(f"\n{markdown_header(way, columns)}")
    held_out = [row for row in rows if row.sample.held_out]
    for label, part in (("all", rows), ("held out", held_out)):
        if part:
            print(f"| {label}, {len(part)} pages | {summary(part)} |")
    for name in by_set(rows, lambda row: 0):
        print(f"| {name} | {summary([row for row in rows if row.sample.set_name == name])} |")
    if any(row.report.score_kind == "expected_word_accuracy" for row in rows):
        print(f"\n{flag_summary(rows)}")
    for row in sorted(rows, key=lambda row: row.image - row.raw) if each_page else ():
        figures = f"{row.raw:.2f} -> {row.image:.2f}, score {row.report.score}, {row.seconds:.1f} s"
        print(row.sample.name, figures, *row.report.flags, row.report.recipe.split(";")[0].split("|sheet")[0])
    print(flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_corpus_arguments(parser)
    parser.add_argument("--ways", nargs="+", choices=WAYS, default=list(WAYS))
    parser.add_argument("--out", type=Path, help="keep the results, as OUT/WAY/SET/PAGE.tif, .json and .txt")
    parser.add_argument("--pages", action="store_true", help="list the pages too, most harmed first")
    args = parser.parse_args()
    samples = chosen_samples(args)
    for way in args.ways:
        print_way(way, on_every_core(partial(measure, way, args.out), samples), args.pages)


if __name__ == "__main__":
    main()
