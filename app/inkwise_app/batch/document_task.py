"""Runs in a page process: finished pages to one PDF, TIFF or METS file."""

import tempfile
from pathlib import Path

from inkwise.formats.atomic import atomic_file, write_atomic
from inkwise.formats.mets import describe_alike
from inkwise.formats.package import Package
from inkwise.formats.registry import FORMATS, format_of
from inkwise.formats.stored import StoredPage
from inkwise.model.binarized import BinarizedPage
from inkwise.model.errors import InputError
from inkwise.options import Options
from inkwise_app.batch.digests import is_unchanged, md5_of
from inkwise_app.batch.entries import PageEntry


def write(folder: Path, file: str, pages: list[PageEntry], options: Options, scratch: Path) -> None:
    """A long document's parts go to `scratch`, on the disk that must have room for it anyway."""
    path, format = folder / file, format_of(file)
    assert format is not None
    stored = [stored_page(folder, page) for page in pages]
    for page in pages:
        shows_scan = format.name == "pdf" and (
            options.pdf_image != "bilevel" or format_of(page.master) is format
        )
        if shows_scan and is_unchanged(Path(page.master), page.stamp, page.sha256) is False:
            raise InputError(
                f"the scan {page.source} has changed since its page was made; run the batch again"
            )
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch.mkdir(parents=True, exist_ok=True)
    usual, tempfile.tempdir = tempfile.tempdir, str(scratch)
    try:
        with atomic_file(path) as output:
            format.write_document(output, stored, options, path.stem)
    finally:
        tempfile.tempdir = usual


def describe(path: Path, package: Package, options: Options) -> None:
    content = FORMATS["mets"].describe(package, options)
    if not (path.is_file() and describe_alike(path.read_bytes(), content)):
        write_atomic(path, content)


def renumber(folder: Path, page: PageEntry, number: int, options: Options) -> PageEntry:
    """Text files that were taken away, or edited, are left so."""
    result, md5 = BinarizedPage(*stored_page(folder, page).load()), dict(page.md5)
    for name, content in page.file_set.text_contents(result, options, number):
        if md5_of(folder / name) == md5[name]:
            write_atomic(folder / name, content)
            md5[name] = md5_of(folder / name) or ""
    return page.but(number=number, md5=md5)


def stored_page(folder: Path, page: PageEntry) -> StoredPage:
    """Only files that are as they were recorded go into a document."""
    reports = (folder / name for name in (page.kept_report, page.report))
    report = next((path for path in reports if md5_of(path) == page.md5.get(page.report, "")), None)
    if report is None or md5_of(folder / page.image) != page.md5.get(page.image, ""):
        raise InputError(f"the files of {page.label} are missing or altered; run the batch again on its scan")
    return StoredPage(folder / page.image, report, Path(page.master), page.page - 1)
