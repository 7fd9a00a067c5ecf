"""Makes downloads from stored pages, in a page process."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, Literal
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from inkwise.formats.atomic import write_atomic
from inkwise.formats.proof.sheet import draw_proof
from inkwise.formats.registry import FORMATS
from inkwise.formats.stored import StoredPage, encode_report, load_report
from inkwise.model.binarized import BinarizedPage
from inkwise.model.errors import InputError
from inkwise.options import TextFormat
from inkwise.pipeline import with_reading
from inkwise_app.api.download_names import document_stem, page_stems
from inkwise_app.api.downloads import Download
from inkwise_app.delivery.documents import has_documents, may_assemble
from inkwise_app.delivery.file_set import FileSet
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage


def read_text(page: JobPage) -> None:
    _files_with_reading(page)


def make(job: StoredJob, download: Download, target: Path) -> None:
    pages = [JobPage(job, number) for number in download.pages]
    with target.open("w+b") as file:
        match download.kind:
            case "zip":
                _write_zip(file, job, pages, download.missing)
            case "pdf" | "tiff":
                _write_document(file, job, pages, download.kind)
            case "png":
                file.write(_png(pages[0]))
            case "proof":
                file.write(draw_proof(pages[0].scan(), pages[0].result()))
            case kind:
                file.write(_text(pages[0], kind, page_stems(job)[pages[0].number - 1]))


def _files_with_reading(page: JobPage) -> StoredPage:
    """A page whose text nobody asked for at first is read now, once."""
    folder = page.current
    files = page.files(folder)
    later = files._replace(report=folder.report_with_reading)
    with suppress(FileNotFoundError, InputError):  # one that is damaged is made again
        load_report(later.report)
        return later
    if load_report(files.report).reading is not None:
        return files
    write_atomic(later.report, encode_report(with_reading(BinarizedPage(*files.load()), page.options).report))
    return later


def _png(page: JobPage) -> bytes:
    return FORMATS["png"].encode(page.result(), page.job.options)


def _text(page: JobPage, kind: TextFormat, stem: str) -> bytes:
    result = BinarizedPage(*_files_with_reading(page).load())
    return FORMATS[kind].encode(result, page.job.options, stem + FORMATS[page.job.options.format].suffix)


def _write_document(
    file: BinaryIO, job: StoredJob, pages: list[JobPage], kind: Literal["pdf", "tiff"]
) -> None:
    files = [_files_with_reading(page) if kind == "pdf" else page.files(page.current) for page in pages]
    FORMATS[kind].write_document(file, files, job.options, document_stem(job))


def _write_zip(file: BinaryIO, job: StoredJob, pages: list[JobPage], missing: Mapping[int, str]) -> None:
    """What the command line would write for these options, and a note of the pages that are missing."""
    options, stems = job.options, page_stems(job)
    is_joined = has_documents(options) and may_assemble(len(pages), len(stems), options.allow_incomplete)
    document = document_stem(job) + FORMATS[options.format].suffix if is_joined else None
    with ZipFile(file, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        for page in pages:
            stem = stems[page.number - 1]
            files = FileSet.named(stem, options, document)
            if files.image and options.format == "png":
                archive.writestr(files.image, _png(page))
            elif files.image:
                archive.write(page.current.image, files.image, ZIP_STORED)
            archive.write(page.current.report, files.report)
            for kind, name in files.texts.items():
                archive.writestr(name, _text(page, kind, stem))
        if document:
            with job.scratch("download") as folder, (path := folder / "document").open("w+b") as joined:
                _write_document(joined, job, pages, "pdf" if options.format == "pdf" else "tiff")
                joined.flush()
                archive.write(path, document, ZIP_STORED)
        if missing:
            lines = (f"page {n} ({JobPage(job, n).name}): {cause}\n" for n, cause in missing.items())
            archive.writestr("missing-pages.log", "".join(lines))
