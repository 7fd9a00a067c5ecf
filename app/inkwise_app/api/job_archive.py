"""A job as a ZIP: what the command line would write for its options. Made in a page process."""

import hashlib
import io
from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path, PurePosixPath
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from PIL import Image

from inkwise.formats.package import Package, PackageFile, PackagePage
from inkwise.formats.registry import FORMATS
from inkwise.formats.stored import load_report
from inkwise.model.edits import Place
from inkwise.model.report import BinarizedPage, Report
from inkwise.overrides.boxes import painted_out
from inkwise.reading.erased import erased_boxes
from inkwise_app.api.download import Download, listed_name, page_stems
from inkwise_app.api.job_documents import files_with_reading, write_document
from inkwise_app.api.job_stack import JobDocument, documents_of
from inkwise_app.delivery.documents import has_documents, markdown_name, may_assemble
from inkwise_app.delivery.file_set import FileSet
from inkwise_app.delivery.names import SCAN_SUFFIXES, portable_stems
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage

_Masters = dict[int, tuple[PackageFile, int]]  # by a page's number: its master, and its page in that
_LOST = "the upload is gone from the job store"


class _Archive(ZipFile):
    """A ZIP that remembers the checksums that METS lists, and the lines of its logs."""

    def __init__(self, file: BinaryIO) -> None:
        super().__init__(file, "w", ZIP_DEFLATED, strict_timestamps=False)
        self.listed: dict[str, PackageFile] = {}
        self.lacks: list[str] = []
        self.dropped: list[str] = []
        self.changes: list[str] = []

    def add(self, name: str, content: bytes) -> None:
        self.writestr(name, content)
        self.listed[name] = PackageFile(name, hashlib.md5(content, usedforsecurity=False).hexdigest())

    def add_packed(self, name: str, path: Path, page_count: int = 1, is_master: bool = False) -> None:
        self.write(path, name, ZIP_STORED)
        with path.open("rb") as file:
            checksum = hashlib.file_digest(file, "sha256" if is_master else "md5").hexdigest()
        self.listed[name] = PackageFile(name, checksum, "SHA-256" if is_master else "MD5", page_count)


def write_zip(file: BinaryIO, job: StoredJob, download: Download) -> None:
    """Writes the ZIP, with logs of what is missing, what was dropped and what a PDF lost."""
    with _Archive(file) as archive:
        archive.lacks += [_note(JobPage(job, number), cause) for number, cause in download.missing.items()]
        masters, lost = _add_masters(archive, job, download.pages) if job.options.mets else ({}, [])
        stems = dict(zip(download.pages, page_stems(job, download.pages), strict=True))
        for document in documents_of(job, download.pages, download.missing):
            file_sets = _add_document(archive, job, document, stems, download)
            if job.options.mets and not document.is_empty:
                name = document.stem + FORMATS["mets"].suffix
                archive.lacks += [f"{each}: {_LOST}, so {name} is not made" for each in lost]
                if not _is_whole(job, document, download):
                    archive.lacks.append(f"{name}: {_why_not(document)}")
                elif not lost:
                    _add_mets(archive, job, document, file_sets, masters)
        _add_log(archive, "missing-pages.log", archive.lacks)
        _add_log(archive, "dropped-pages.log", archive.dropped)
        _add_log(archive, "pdf-changes.log", archive.changes)


def _add_document(
    archive: _Archive, job: StoredJob, document: JobDocument, stems: Mapping[JobPage, str], download: Download
) -> list[FileSet]:
    """Adds a document and its pages' files. Separated pages with no PDF or TIFF get a folder."""
    options, is_whole = job.options, _is_whole(job, document, download)
    name = document.stem + FORMATS[options.format].suffix if has_documents(options) else None
    joined = name if is_whole and not document.is_empty else None
    folder = f"{document.stem}/" if options.separate != "none" and not name and not document.is_empty else ""
    total = job.record.pages_total
    is_a_document = len(job.inputs.files) == 1 < total or options.separate != "none"
    markdown = markdown_name(document.stem, options, is_a_document)
    if total == 1 and list(stems.values()) == [document.stem]:
        markdown = None  # a lone page's text is its document's
    file_sets = []
    for page, number in zip(document.pages, document.numbers, strict=True):
        files = FileSet.named(folder + stems[page], options, joined).beside(markdown)
        if not number and "separator" in page.outcome().flags:
            files = files._replace(image=None, texts={})
            archive.dropped.append(_note(page, "separator"))
        elif not number and is_whole and (joined or options.mets):
            archive.dropped.append(_note(page, "blank"))
        _add_page(archive, page, files, number if joined else 1)
        file_sets.append(files)
    if joined:
        with job.scratch("download") as scratch, (path := scratch / "document").open("w+b") as file:
            notes = write_document(file, job, document.pages, FORMATS[options.format], document.stem)
            archive.changes += notes if options.separate == "none" else [f"{joined}: {n}" for n in notes]
            file.flush()
            archive.add_packed(joined, path, max(document.numbers))
    if not document.is_empty and not is_whole:
        archive.lacks += [f"{withheld}: {_why_not(document)}" for withheld in (name, markdown) if withheld]
    elif not document.is_empty and markdown:
        write_document(text := io.BytesIO(), job, document.pages, FORMATS["md"], document.stem)
        archive.add(markdown, text.getvalue())
    return file_sets


def _is_whole(job: StoredJob, document: JobDocument, download: Download) -> bool:
    done = document.scans_done if any(document.numbers) else 0
    allowed = job.options.allow_incomplete or download.allow_incomplete
    return may_assemble(done, done + len(document.missing), allowed)


def _why_not(document: JobDocument) -> str:
    total = document.scans_done + len(document.missing)
    fix = "; add allow_incomplete=true to have it made from the others" if any(document.numbers) else ""
    return f"not made, as {len(document.missing)} of {total} pages failed or were cancelled{fix}"


def _add_mets(
    archive: _Archive,
    job: StoredJob,
    document: JobDocument,
    file_sets: list[FileSet],
    masters: _Masters,
) -> None:
    described = [
        _described(archive, page, files, masters, is_dropped=not number)
        for page, files, number in zip(document.pages, file_sets, document.numbers, strict=True)
    ]
    joined = archive.listed.get(file_sets[0].document or "")
    package = Package(document.stem, described, joined, len(document.missing))
    archive.add(document.stem + FORMATS["mets"].suffix, FORMATS["mets"].describe(package, job.options))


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


def _add_masters(archive: _Archive, job: StoredJob, pages: Sequence[JobPage]) -> tuple[_Masters, list[str]]:
    """Adds the uploads, which a METS workspace needs. Also returns the names of any that are lost."""
    masters: _Masters = {}
    lost, files = [], job.inputs.files
    stems = portable_stems((listed_name(job, file.name), 1) for file in files)
    by_upload = {path: list(own) for path, own in groupby(pages, lambda page: job.source(page.number).path)}
    for index, (file, stem) in enumerate(zip(files, stems, strict=True)):
        suffix, path = PurePosixPath(file.name).suffix, job.input_path(index)
        name, own = (
            f"masters/{stem}{suffix if suffix.lower() in SCAN_SUFFIXES else ''}",
            by_upload.get(path, []),
        )
        if not path.is_file():
            lost.append(name)
        elif any(erased_boxes(report) or _erased_places(report) for report in map(_report_of, own)):
            archive.lacks.append(
                f"{name}: it shows what was erased, so masters/{stem}/ has its pages without that"
            )
            masters |= _add_erased_masters(archive, f"masters/{stem}", own)
        else:
            archive.add_packed(name, path, file.pages, is_master=True)
            masters |= {p.number: (archive.listed[name], job.source(p.number).page_index + 1) for p in own}
    return masters, lost


def _add_erased_masters(archive: _Archive, folder: str, pages: Sequence[JobPage]) -> _Masters:
    """Each scan as a PNG, with its erased boxes painted over."""
    masters = {}
    for number, parts in groupby(pages, lambda page: page.number):
        first, *others = parts
        scan = first.scan()
        for report in map(_report_of, (first, *others)):
            scan = painted_out(scan, report.recipe, _erased_places(report))
        name, dpi = f"{folder}/{scan.number:04d}.png", report.dpi / report.scale
        with first.job.scratch("download") as scratch:
            Image.fromarray(scan.pixels).save(scratch / "scan.png", dpi=(dpi, dpi))
            archive.add_packed(name, scratch / "scan.png", is_master=True)
        masters[number] = archive.listed[name], 1
    return masters


def _report_of(page: JobPage) -> Report:
    return load_report(page.current.report)


def _erased_places(report: Report) -> Sequence[Place]:
    """Also those that a later crop has cut away."""
    return report.edits.erase if report.edits else ()


def _described(
    archive: _Archive, page: JobPage, files: FileSet, masters: _Masters, is_dropped: bool
) -> PackagePage:
    (master, master_page), report = masters[page.number], _report_of(page)
    return PackagePage(
        name=PurePosixPath(files.report).stem,
        master=master,
        master_page=master_page,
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
