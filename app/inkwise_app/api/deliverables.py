"""Makes downloads from stored pages, in a page process."""

from pathlib import Path

from inkwise.formats.proof.sheet import draw_proof
from inkwise.formats.registry import FORMATS
from inkwise.model.report import BinarizedPage
from inkwise.options import TextFormat
from inkwise_app.api.download import Download, document_stem, page_stems
from inkwise_app.api.job_archive import write_zip
from inkwise_app.api.job_documents import files_with_reading, write_document
from inkwise_app.delivery.file_set import FileSet
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage


def read_text(page: JobPage) -> None:
    files_with_reading(page)


def make(job: StoredJob, download: Download, target: Path) -> list[str]:
    """Returns what a PDF lacks of the PDFs that it was made from."""
    pages = download.pages
    with target.open("w+b") as file:
        match download.kind:
            case "zip":
                write_zip(file, job, download)
            case "pdf" | "tiff":
                return write_document(
                    file, job, pages, FORMATS[download.kind], download.title or document_stem(job)
                )
            case "png":
                file.write(_png(pages[0]))
            case "proof":
                file.write(draw_proof(pages[0].scan(), pages[0].result()))
            case kind:
                file.write(_text(pages[0], kind, page_stems(job, pages)[0]))
    return []


def _png(page: JobPage) -> bytes:
    return FORMATS["png"].encode(page.result(), page.job.options)


def _text(page: JobPage, kind: TextFormat, stem: str) -> bytes:
    result = BinarizedPage(*files_with_reading(page).load())
    [(_, content)] = (
        FileSet.named(stem, page.job.options)
        ._replace(texts={kind: ""})
        .text_contents(result, page.job.options)
    )
    return content
