"""A finished batch in the shape of the API's job and page list, with what its documents lack."""

from typing import Any

from inkwise.model.errors import one_line
from inkwise_app.batch.entries import DocumentEntry, PageEntry
from inkwise_app.batch.finished import FinishedBatch
from inkwise_app.http.page_list import PageSummary

JOB_ID = "batch"


class BatchRow(PageSummary):
    document_error: str | None  # a document that doesn't hold the page as it is now, and why
    other_part: int | None  # the number of the other half of a split scan


def as_job(batch: FinishedBatch) -> dict[str, Any]:
    done = sum(page.status == "done" for page in batch.pages)
    return {
        "id": JOB_ID,
        "name": one_line(batch.folder.name),
        "status": "done" if done == len(batch.pages) else "failed",
        "pages_total": len(batch.pages),
        "pages_done": done,
        "pages_failed": len(batch.pages) - done,
        "document_errors": list(_document_errors(batch).values()),
    }


def as_rows(batch: FinishedBatch, pages: dict[int, PageEntry]) -> list[BatchRow]:
    errors = _document_errors(batch)
    parts = {(page.whole_name, page.part): number for number, page in pages.items() if page.part}
    return [
        BatchRow(
            number=number,
            source=one_line(page.label),
            status="done" if page.status == "done" else "failed",
            score=page.score,
            flags=page.flags,
            error=page.error and one_line(page.error),
            overridden=page.is_edited,
            dropped=page.dropped,
            verdict=page.verdict,
            document_error=next(filter(None, map(errors.get, page.documents)), None),
            other_part=parts.get((page.whole_name, "b" if page.part == "a" else "a")),
        )
        for number, page in pages.items()
    ]


def _document_errors(batch: FinishedBatch) -> dict[str, str]:
    """Why each unfinished document is so, by its file. One that was never made has no entry yet."""
    wanted = (file for page in batch.pages if not page.dropped for file in page.documents)
    documents = {file: DocumentEntry(file=file, status="pending") for file in dict.fromkeys(wanted)}
    documents |= {document.file: document for document in batch.documents}
    return {
        file: one_line(f"{file}: {document.error or 'it has yet to be assembled'}")
        for file, document in documents.items()
        if document.status != "done"
    }
