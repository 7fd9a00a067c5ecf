"""A job as a ZIP: what the command line would write for its options. Made in a page process."""

import hashlib
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from inkwise.formats.package import Package, PackageFile, PackagePage
from inkwise.formats.registry import FORMATS
from inkwise.formats.stored import load_report
from inkwise.model.binarized import BinarizedPage
from inkwise_app.api.download_names import document_stem, page_stems
from inkwise_app.api.job_documents import files_with_reading, places_of, write_document
from inkwise_app.delivery.documents import has_documents, may_assemble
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


def write_zip(file: BinaryIO, job: StoredJob, pages: list[JobPage], missing: Mapping[int, str]) -> None:
    """With a note of the pages that are missing, and of the blank ones that its document leaves out."""
    options, stems, name = job.options, page_stems(job, pages), document_stem(job)
    total = job.record.pages_total
    is_whole = may_assemble(total - len(missing), total, options.allow_incomplete)
    document = name + FORMATS[options.format].suffix if is_whole and has_documents(options) else None
    numbers = places_of(job, pages)
    file_sets = [FileSet.named(stem, options, document) for stem in stems]
    with _Archive(file) as archive:
        for page, files, number in zip(pages, file_sets, numbers, strict=True):
            _add_page(archive, page, files, number if document else 1)
        if document:
            with job.scratch("download") as folder, (path := folder / "document").open("w+b") as joined:
                write_document(joined, job, pages, FORMATS[options.format])
                joined.flush()
                archive.add_packed(document, path, max(numbers))
        if is_whole and options.mets:
            masters = _add_masters(archive, job)
            described = [
                _described(archive, page, files, masters, is_dropped=not number)
                for page, files, number in zip(pages, file_sets, numbers, strict=True)
            ]
            package = Package(name, described, archive.listed.get(document or ""), len(missing))
            archive.add(name + FORMATS["mets"].suffix, FORMATS["mets"].describe(package, options))
        _add_log(archive, "missing-pages.log", [(JobPage(job, n), cause) for n, cause in missing.items()])
        if document or (is_whole and options.mets):
            blanks = [(page, "blank") for page, number in zip(pages, numbers, strict=True) if not number]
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


def _add_masters(archive: _Archive, job: StoredJob) -> dict[Path, PackageFile]:
    """A workspace is not valid without the files that it lists."""
    masters, files = {}, job.inputs.files
    for index, (file, stem) in enumerate(zip(files, portable_stems((f.name, 1) for f in files), strict=True)):
        suffix = PurePosixPath(file.name).suffix
        name = f"masters/{stem}{suffix if suffix.lower() in SCAN_SUFFIXES else ''}"
        if not file.refusal:
            archive.add_packed(name, job.input_path(index), file.pages, is_master=True)
            masters[job.input_path(index)] = archive.listed[name]
    return masters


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
        is_overridden=report.override is not None,
        is_dropped=is_dropped,
    )


def _add_log(archive: _Archive, name: str, causes: list[tuple[JobPage, str]]) -> None:
    if causes:
        lines = (f"page {page.number}{page.part or ''} ({page.name}): {cause}\n" for page, cause in causes)
        archive.writestr(name, "".join(lines))
