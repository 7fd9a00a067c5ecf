"""Supplies what a batch of version 1 or 2 did not record. Nothing that it delivered is made again."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from inkwise.formats.atomic import write_atomic
from inkwise.model.older_reports import UNRECORDED_SIZE
from inkwise_app.batch.digests import fingerprint, md5_of
from inkwise_app.batch.entries import DocumentEntry, PageEntry
from inkwise_app.batch.membership import held, state_of

_PDF_IMAGES = ("bilevel", "original", "auto")


def migrated_fields(fields: dict[str, Any]) -> dict[str, Any]:
    """A record, a manifest or a line of the journal, as it is parsed."""
    if fields["version"] >= 3:
        return fields
    pages, earlier = (list(map(_with_scan_size, fields.get(name, ()))) for name in ("pages", "earlier_pages"))
    if fields["version"] == 1:  # a page that had failed carried its override itself
        earlier = [p | {"status": "done"} for p in pages if p["status"] == "failed" and p.get("override")]
    return fields | {"pages": pages, "earlier_pages": earlier}


def migrated_documents(
    version: int,
    documents: dict[str, DocumentEntry],
    members: Mapping[str, Sequence[PageEntry]],
    done: Sequence[PageEntry],
    folder: Path,
) -> dict[str, DocumentEntry]:
    """Once the record and the journal are both read. `version` is the oldest among them."""
    if version == 1:
        _keep_reports(done, folder)
        documents = {
            file: each if each.pages_state is not None else _completed(each, members.get(file, []))
            for file, each in documents.items()
        }
    if version <= 2:  # a document knew its pages by their names alone
        sums = {page.name: page.sha256 or "" for page in done}
        documents = {
            file: each.but(scans=each.scans or tuple(sums.get(page.name, "") for page in each.contents))
            for file, each in documents.items()
        }
    return documents


def _with_scan_size(page: dict[str, Any]) -> dict[str, Any]:
    """Version 2 recorded no size, but marked the pages that it had not taken over from version 1."""
    return page if page.get("sizing") == 2 else page | {"scan_size": UNRECORDED_SIZE}


def _keep_reports(pages: Iterable[PageEntry], folder: Path) -> None:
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
