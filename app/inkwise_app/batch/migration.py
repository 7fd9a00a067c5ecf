"""Supplies what a batch of version 1 or 2 did not record. Nothing that it delivered is made again."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from inkwise.formats.atomic import write_atomic
from inkwise_app.batch.digests import fingerprint, md5_of
from inkwise_app.batch.entries import DocumentEntry, PageEntry
from inkwise_app.batch.manifest import BatchRecord
from inkwise_app.batch.membership import held, state_of

_PDF_IMAGES = ("bilevel", "original", "auto")


def with_earlier_pages(record: BatchRecord) -> BatchRecord:
    """In version 1, a page that had failed carried its override itself."""
    carriers = (page for page in record.pages if page.status == "failed" and page.override)
    return record.model_copy(update={"earlier_pages": tuple(page.but(status="done") for page in carriers)})


def completed(
    documents: Mapping[str, DocumentEntry], members: Mapping[str, Sequence[PageEntry]]
) -> dict[str, DocumentEntry]:
    return {
        file: document if document.pages_state is not None else _completed(document, members.get(file, []))
        for file, document in documents.items()
    }


def with_scans(
    documents: Mapping[str, DocumentEntry], pages: Iterable[PageEntry]
) -> dict[str, DocumentEntry]:
    """Up to version 2, a document knew its pages by their names alone."""
    sums = {page.name: page.sha256 or "" for page in pages}
    return {
        file: each.but(scans=each.scans or tuple(sums.get(page.name, "") for page in each.contents))
        for file, each in documents.items()
    }


def keep_reports(pages: Iterable[PageEntry], folder: Path) -> None:
    """Version 1 had only the delivered copy."""
    for page in pages:
        kept, md5 = folder / page.kept_report, page.md5.get(page.report)
        if md5 and kept.parent.is_dir() and not kept.exists() and md5_of(folder / page.report) == md5:
            write_atomic(kept, (folder / page.report).read_bytes())


def _completed(document: DocumentEntry, members: Sequence[PageEntry]) -> DocumentEntry:
    """Version 1 could call a document done that lacked its latest pages, or had lost some."""
    done = [page for page in members if page.status == "done"]
    sums = [page.md5 for page in done]
    choice = next((each for each in _PDF_IMAGES if fingerprint(sums, each) == document.made_from), None)
    is_current = document.status == "failed" or (
        choice and len(members) == len(done) + document.pages_missing
    )
    return document.but(
        contents=held(done) if document.md5 else (),
        pages_state=state_of(members) if is_current else "",
        is_ours=document.md5 is not None,
        options={"pdf_image": choice, "allow_incomplete": document.pages_missing > 0} if choice else None,
    )
