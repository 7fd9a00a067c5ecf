"""A job as a ZIP: what the command line would write for its options. Made in a page process."""

import hashlib
import io
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from inkwise.formats.package import Package, PackageFile, PackagePage
from inkwise.formats.registry import FORMATS
from inkwise.formats.stored import load_report
from inkwise.model.binarized import BinarizedPage
from inkwise_app.api.download import Download, document_stem, page_stems
from inkwise_app.api.job_documents import files_with_reading, places_of, write_document
from inkwise_app.delivery.documents import has_documents, markdown_name, may_assemble
from inkwise_app.delivery.file_set import FileSet
from inkwise_app.delivery.names import SCAN_SUFFIXES, portable_stems
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage


class _Archive(ZipFile):
    """Remembers the checksums that METS lists."""

    def __init__(self, file: BinaryIO) -> None:
        super().__init__(file, "w", ZIP_DEFLATED, strict_timestamps=False)
        self.listed: dict[str, PackageFile] = {}

    def add(self, name: str, content: bytes) -> None:
        self.writestr(name, content)
        self.listed[name] = PackageFile(name, hashlib.md5(content, usedforsecurity=False).hexdigest())

    def add_packed(self, name: str, path: Path, page_count: int = 1, is_master: bool = False) -> None:
        self.write(path, name, ZIP_STORED)
        with path.open("rb") as file:
            checksum = hashlib.file_digest(file, "sha256" if is_master else "md5").hexdigest()
        self.listed[name] = PackageFile(name, checksum, "SHA-256" if is_master else "MD5", page_count)


def write_zip(file: BinaryIO, job: StoredJob, download: Download) -> None:
    """With a log of all that is missing, and one of the blank pages that its documents leave out."""
    pages, missing = download.pages, download.missing
    options, stems, name = job.options, page_stems(job, pages), document_stem(job)
    total = job.record.pages_total
    is_whole = may_assemble(
        total - len(missing), total, options.allow_incomplete or download.allow_incomplete
    )
    joined_name = name + FORMATS[options.format].suffix if has_documents(options) else None
    mets_name = name + FORMATS["mets"].suffix if options.mets else None
    markdown = markdown_name(name, options, len(job.inputs.files) == 1 < total)
    if total == 1 and stems == [name]:
        markdown = None  # a lone page's text is its document's
    document = joined_name if is_whole else None
    lacks = [_note(JobPage(job, number), cause) for number, cause in missing.items()]
    if not is_whole:
        fix = "; add allow_incomplete=true to have it made from the others" if pages else ""
        cause = f"not made, as {len(missing)} of {total} pages failed or were cancelled{fix}"
        lacks += [f"{withheld}: {cause}" for withheld in (joined_name, markdown, mets_name) if withheld]
    numbers = places_of(job, pages)
    file_sets = [FileSet.named(stem, options, document).beside(markdown) for stem in stems]
    with _Archive(file) as archive:
        for page, files, number in zip(pages, file_sets, numbers, strict=True):
            _add_page(archive, page, files, number if document else 1)
        if document:
            with job.scratch("download") as folder, (path := folder / "document").open("w+b") as joined:
                notes = write_document(joined, job, pages, FORMATS[options.format])
                joined.flush()
                archive.add_packed(document, path, max(numbers))
            _add_log(archive, "pdf-changes.log", notes)
        if markdown and is_whole:
            text = io.BytesIO()
            write_document(text, job, pages, FORMATS["md"])
            archive.add(markdown, text.getvalue())
        masters, lost = _add_masters(archive, job) if mets_name else ({}, [])
        lacks += [
            f"{master}: the upload is gone from the job store, so {mets_name} is not made" for master in lost
        ]
        if mets_name and is_whole and not lost:
            described = [
                _described(archive, page, files, masters, is_dropped=not number)
                for page, files, number in zip(pages, file_sets, numbers, strict=True)
            ]
            package = Package(name, described, archive.listed.get(document or ""), len(missing))
            archive.add(mets_name, FORMATS["mets"].describe(package, options))
        _add_log(archive, "missing-pages.log", lacks)
        if document or (is_whole and options.mets):
            blanks = [_note(page, "blank") for page, number in zip(pages, numbers, strict=True) if not number]
            _add_log(archive, "dropped-pages.log", blanks)


def _add_page(archive: _Archive, page: JobPage, files: FileSet, number: int) -> None:
    options = page.job.options
    if files.image and options.format == "png":
        archive.add(files.image, FORMATS["png"].encode(page.result(), options))
    elif files.image:
        archive.add_packed(files.image, page.current.image)
    archive.add(files.report, page.current.report.read_bytes())
    if files.texts:
        result = BinarizedPage(*files_with_reading(page).load())
        for name, content in files.text_contents(result, options, number):
            archive.add(name, content)


def _add_masters(archive: _Archive, job: StoredJob) -> tuple[dict[Path, PackageFile], list[str]]:
    """A workspace is not valid without them. Returns those that were added, and the names of any lost."""
    masters, lost, files = {}, [], job.inputs.files
    for index, (file, stem) in enumerate(zip(files, portable_stems((f.name, 1) for f in files), strict=True)):
        suffix = PurePosixPath(file.name).suffix
        name = f"masters/{stem}{suffix if suffix.lower() in SCAN_SUFFIXES else ''}"
        if not job.input_path(index).is_file():
            lost.append(name)
        else:
            archive.add_packed(name, job.input_path(index), file.pages, is_master=True)
            masters[job.input_path(index)] = archive.listed[name]
    return masters, lost


def _described(
    archive: _Archive, page: JobPage, files: FileSet, masters: Mapping[Path, PackageFile], is_dropped: bool
) -> PackagePage:
    source, report = page.job.source(page.number), load_report(page.current.report)
    return PackagePage(
        name=PurePosixPath(files.report).stem,
        master=masters[source.path],
        master_page=source.page_index + 1,
        files={format: archive.listed[name] for format, name in files.by_format().items()},
        plan=report.recipe,
        score=report.score,
        flags=report.flags,
        is_overridden=report.is_edited,
        is_dropped=is_dropped,
    )


def _note(page: JobPage, cause: str) -> str:
    return f"page {page.number}{page.part or ''} ({page.name}): {cause}"


def _add_log(archive: _Archive, name: str, lines: list[str]) -> None:
    if lines:
        archive.writestr(name, "".join(f"{line}\n" for line in lines))
