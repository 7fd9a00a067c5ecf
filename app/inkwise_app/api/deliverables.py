"""Makes downloads from stored pages, in a page process."""

from pathlib import Path
from typing import BinaryIO, Literal
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from inkwise.formats.atomic import write_atomic
from inkwise.formats.proof.sheet import draw_proof
from inkwise.formats.registry import FORMATS
from inkwise.formats.stored import StoredPage, encode_report, load_report
from inkwise.model.binarized import BinarizedPage
from inkwise.options import TextFormat
from inkwise.pipeline import with_reading
from inkwise_app.api.download_names import document_stem, page_stems
from inkwise_app.api.downloads import Download
from inkwise_app.delivery.documents import has_documents, may_assemble
from inkwise_app.delivery.file_set import FileSet
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage

READ_LATER = "report-with-reading.json"


def read_text(page: JobPage) -> None:
    _files_with_reading(page)


def make(job: StoredJob, download: Download, target: Path) -> None:
    pages = [JobPage(job, number) for number in download.pages]
    with target.open("w+b") as file:
        match download.kind:
            case "zip":
                _write_zip(file, job, pages)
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
    files = page.files(page.folder)
    later = files._replace(report=files.report.with_name(READ_LATER))
    if not later.report.exists():
        if load_report(files.report).reading is not None:
            return files
        report = with_reading(BinarizedPage(*files.load()), page.options).report
        write_atomic(later.report, encode_report(report))
    return later


def _png(page: JobPage) -> bytes:
    return FORMATS["png"].encode(page.result(), page.options)


def _text(page: JobPage, kind: TextFormat, stem: str) -> bytes:
    result = BinarizedPage(*_files_with_reading(page).load())
    return FORMATS[kind].encode(result, page.options, stem + FORMATS[page.options.format].suffix)


def _write_document(
    file: BinaryIO, job: StoredJob, pages: list[JobPage], kind: Literal["pdf", "tiff"]
) -> None:
    files = [_files_with_reading(page) if kind == "pdf" else page.files(page.folder) for page in pages]
    FORMATS[kind].write_document(file, files, job.options, document_stem(job))


def _write_zip(file: BinaryIO, job: StoredJob, pages: list[JobPage]) -> None:
    """What the command line would write for these options, and a note of the pages that are missing."""
    options, stems = job.options, page_stems(job)
    missing = sorted(set(range(1, len(stems) + 1)) - {page.number for page in pages})
    is_joined = has_documents(options) and may_assemble(len(pages), len(stems), options.allow_incomplete)
    document = document_stem(job) + FORMATS[options.format].suffix if is_joined else None
    with ZipFile(file, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        for page in pages:
            stem = stems[page.number - 1]
            files = FileSet.named(stem, options, document)
            if files.image and options.format == "png":
                archive.writestr(files.image, _png(page))
            elif files.image:
                archive.write(page.image_path, files.image, ZIP_STORED)
            archive.write(page.report_path, files.report)
            for kind, name in files.texts.items():
                archive.writestr(name, _text(page, kind, stem))
        if document:
            with job.scratch("download") as folder, (path := folder / "document").open("w+b") as joined:
                _write_document(joined, job, pages, "pdf" if options.format == "pdf" else "tiff")
                joined.flush()
                archive.write(path, document, ZIP_STORED)
        if missing:
            archive.writestr("missing-pages.log", "".join(_why_missing(JobPage(job, n)) for n in missing))


def _why_missing(page: JobPage) -> str:
    cause = page.outcome().error if page.is_finished else "the job was cancelled first"
    return f"page {page.number} ({page.name}): {cause}\n"
