"""Runs in a page process: one page, from its master to its files."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from inkwise.decode.reader import read_page
from inkwise.decode.stored_scans import read_again
from inkwise.formats.atomic import write_atomic
from inkwise.formats.registry import FORMATS
from inkwise.formats.stored import parse_report
from inkwise.model.errors import InputError
from inkwise.model.page import Page, printable_name
from inkwise.model.report import BinarizedPage, Report
from inkwise.model.sampling import DpiGuess, guess_for
from inkwise.options import Options
from inkwise.overrides import adjusted_plan, made_again, refitted_plan
from inkwise.pipeline import binarize_parts
from inkwise.prepare.resolution import guess_dpi
from inkwise.render.syntax import parse_plan
from inkwise.search.uniform import choose_language, choose_uniform, page_sizes
from inkwise_app.batch.digests import md5_of
from inkwise_app.batch.entries import Choice, Choices, PageEntry
from inkwise_app.batch.settings import shape_of
from inkwise_app.delivery.file_set import FileSet
from inkwise_workers.processes.admission import admit


def make_page(
    folder: Path, entry: PageEntry, options: Options, choices: Choices, threads: int
) -> list[PageEntry]:
    size = next(iter(choices.values())).scan_size if choices else None  # so that the operator's zones fit
    page = read_again(Path(entry.master), entry.page - 1, size).guessed_by(entry.dpi_guesses)
    searched = binarize_parts(admit(page, options), options, threads)
    return [
        write_page(folder, part, _as_chosen(page, options, result, choices.get(part.part)), options)
        for part, result in zip(_parts(entry, searched), searched, strict=True)
    ]


def _as_chosen(page: Page, options: Options, searched: BinarizedPage, choice: Choice | None) -> BinarizedPage:
    if choice is None:
        return searched
    plan = _still_chosen(page, choice, searched.report, options)
    return made_again(page, options, searched, plan, choice.edits)


def _still_chosen(page: Page, choice: Choice, report: Report, options: Options) -> str | None:
    """The operator's plan, refitted if new options have changed the page's size or turn."""
    if choice.plan is None or choice.shape == shape_of(options):
        return choice.plan
    before = choice.searched or choice.plan
    lies_as_before = parse_plan(adjusted_plan(report, before)).base == parse_plan(before).base
    return choice.plan if lies_as_before else refitted_plan(page, report, choice.plan, before, choice.edits)


def store_page(
    folder: Path, entry: PageEntry, fetched: list[tuple[bytes, bytes]], options: Options
) -> list[PageEntry]:
    """Writes a page that a service has made, from the report and the image of each part."""
    results = [
        _as_made_here(entry, _guessed_here(entry, parse_report(report), options), image)
        for report, image in fetched
    ]
    entry = entry.but(lang=results[0].report.lang) if options.lang == "auto" else entry
    return [write_page(folder, *each, options) for each in zip(_parts(entry, results), results, strict=True)]


def _guessed_here(entry: PageEntry, report: Report, options: Options) -> Report:
    """Applies the document's dpi guess, which a service that sees one file can't make."""
    is_guessed = "dpi_assumed" in report.flags and not (options.dpi or parse_plan(report.recipe).base.crop)
    dpi = guess_for(report.scan.size, entry.dpi_guesses) if report.scan and is_guessed else None
    return report.model_copy(update={"dpi": round(dpi * report.scale, 2)}) if dpi else report


def _as_made_here(entry: PageEntry, report: Report, image: bytes) -> BinarizedPage:
    """The result as a local run gives it: with the scan's own name, and colour in three channels."""
    pixels = read_page(image).pixels
    if pixels.ndim == 2 and parse_plan(report.recipe).base.tone == "colour":
        pixels = np.dstack([pixels] * 3)
    return BinarizedPage(
        pixels, report.model_copy(update={"source": printable_name(Path(entry.master).name)})
    )


def _parts(entry: PageEntry, searched: list[BinarizedPage]) -> list[PageEntry]:
    if len(searched) > 1 and entry.split_refusal:
        raise InputError(entry.split_refusal)
    return [
        entry.as_part(report.part).but(split_refusal=None, barcode=report.barcode) for _, report in searched
    ]


def choose_recipe(masters: list[tuple[Path, int]], options: Options) -> str | None:
    pages = list(_samples(masters))
    return choose_uniform(pages, options) if pages else None


def measure(master: tuple[Path, int], options: Options) -> list[tuple[int, int]]:
    return [size for page in _samples([master]) for size in page_sizes(page, options)]


def guess_document_dpi(masters: list[tuple[Path, int]], options: Options) -> tuple[DpiGuess, ...]:
    return guess_dpi(_samples(masters), options)


def choose_document_language(masters: list[tuple[Path, int]], options: Options) -> str | None:
    return choose_language(_samples(masters), options)


def _samples(masters: list[tuple[Path, int]]) -> Iterator[Page]:
    for master, number in masters:
        with suppress(InputError):  # that page will fail in its own turn
            yield read_page(master, number - 1)


def write_page(folder: Path, entry: PageEntry, result: BinarizedPage, options: Options) -> PageEntry:
    report = result.report
    entry = _with_its_files(folder, entry, report, options) if entry.stack else entry
    contents = dict(entry.file_set.contents(result, options, entry.number or 1))
    if entry.document:
        copy = contents.get(entry.image_copy or "")
        contents[entry.image] = copy or FORMATS["tiff"].encode(result, options)
    for name, content in ({entry.kept_report: contents[entry.report]} | contents).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_atomic(folder / name, content)
    return entry.chosen_as(report).but(
        status="done",
        score=report.score,
        flags=report.flags,
        recipe=report.recipe,
        # One that names a document goes on doing so if it is erased.
        barcode=entry.barcode if options.separate == "barcode" else report.barcode,
        seconds=report.seconds,
        scan_size=report.scan_size,
        number=entry.number or 1,
        md5={name: md5_of(folder / name) for name in contents},
    )


def _with_its_files(folder: Path, entry: PageEntry, report: Report, options: Options) -> PageEntry:
    """A separator gets only its report, until an operator changes it and so makes it a page."""
    if "separator" not in report.flags:
        return entry
    if report.is_edited:
        files = FileSet.named(
            entry.name, options.model_copy(update={"mets": bool(entry.mets)}), entry.document
        )
        return entry.but(texts=files.texts, image_copy=files.image)
    for name in entry.md5.keys() & {*entry.texts.values(), entry.image_copy}:
        (folder / name).unlink(missing_ok=True)
    return entry.but(texts={}, image_copy=None)
