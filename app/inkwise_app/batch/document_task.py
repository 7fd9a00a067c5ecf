"""Runs in a page process: finished pages to one PDF, TIFF, Markdown or METS file."""

import shutil
import tempfile
from collections.abc import Collection
from pathlib import Path

from inkwise.formats.atomic import atomic_file, write_atomic
from inkwise.formats.mets import describe_alike, listed_files
from inkwise.formats.package import Package, PackageFile, with_plain_paths
from inkwise.formats.registry import FORMATS, format_of
from inkwise.formats.stored import StoredPage
from inkwise.model.errors import InputError
from inkwise.model.report import BinarizedPage
from inkwise.options import Options
from inkwise_app.batch.digests import is_unchanged, md5_of, sha256_of, stamp_of
from inkwise_app.batch.entries import DocumentEntry, PageEntry


def write(folder: Path, file: str, pages: list[PageEntry], options: Options, scratch: Path) -> list[str]:
    """Writes a document, and returns its notes. Its parts go to `scratch`, on the output's disk."""
    path, format = folder / file, format_of(file)
    assert format is not None
    stored = [stored_page(folder, page) for page in pages]
    for page in pages:
        shows_scan = format.name == "pdf" and (
            options.pdf_image != "bilevel" or format_of(page.master) is format
        )
        if shows_scan and is_unchanged(Path(page.master), page.stamp, page.sha256) is False:
            if page.arrival.has_left:
                raise InputError(f"the PDF shows the scan {page.source}, which has left; put it back")
            raise InputError(
                f"the scan {page.source} has changed since its page was made; run the batch again"
            )
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch.mkdir(parents=True, exist_ok=True)
    usual, tempfile.tempdir = tempfile.tempdir, str(scratch)
    try:
        with atomic_file(path) as output:
            return format.write_document(output, stored, options, path.stem)
    finally:
        tempfile.tempdir = usual


def describe(folder: Path, known: DocumentEntry, package: Package, options: Options) -> dict[str, str]:
    """Writes the METS file, and the copies that it lists. Returns their sums."""
    path, copies = folder / known.file, {}
    package, originals = with_plain_paths(package)
    for name, original in originals.items():
        copy = path.parent / name
        if _checksum(copy, original) != original.checksum:
            if _checksum(path.parent / original.path, original) != original.checksum:
                continue  # a hot folder's master may be gone
            copy.parent.mkdir(parents=True, exist_ok=True)
            with (path.parent / original.path).open("rb") as source, atomic_file(copy) as target:
                shutil.copyfileobj(source, target)
        copies[str(copy.relative_to(folder))] = md5_of(copy) or ""
    content = FORMATS["mets"].describe(package, options)
    if not (path.is_file() and describe_alike(path.read_bytes(), content)):
        write_atomic(path, content)
    for name in known.copies.keys() - copies.keys():
        (folder / name).unlink(missing_ok=True)
    return copies


def _checksum(path: Path, like: PackageFile) -> str | None:
    if like.checksum_type == "MD5":
        return md5_of(path)
    return sha256_of(path, stamp) if (stamp := stamp_of(path)) else None


def renumber(folder: Path, page: PageEntry, number: int, options: Options) -> PageEntry:
    """Writes the page's text files for a new page number, but for any that were removed or edited."""
    result, md5 = BinarizedPage(*stored_page(folder, page).load()), dict(page.md5)
    for name, content in page.file_set.text_contents(result, options, number):
        if md5_of(folder / name) == md5[name]:
            write_atomic(folder / name, content)
            md5[name] = md5_of(folder / name) or ""
    return page.but(number=number, md5=md5)


def stored_page(folder: Path, page: PageEntry) -> StoredPage:
    """The page's files, after checking them against their recorded sums."""
    reports = (folder / name for name in (page.kept_report, page.report))
    report = next((path for path in reports if md5_of(path) == page.md5.get(page.report, "")), None)
    if report is None or md5_of(folder / page.image) != page.md5.get(page.image, ""):
        raise InputError(f"the files of {page.label} are missing or altered; run the batch again on its scan")
    return StoredPage(folder / page.image, report, Path(page.master), page.page - 1)


def remove_description(path: Path, current: Collection[Path]) -> None:
    """Removes a METS file of ours, and those of its files that are as it lists them and not `current`."""
    if listed := listed_files(path.read_bytes()):
        for name, md5 in listed.items():
            file = path.parent / name
            if _is_within(name) and file not in current and md5_of(file) == md5:
                file.unlink()
        path.unlink()


def _is_within(name: str) -> bool:
    return not Path(name).is_absolute() and ".." not in Path(name).parts
