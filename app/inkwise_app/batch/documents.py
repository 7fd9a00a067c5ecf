"""Decides whether a document is to be assembled, and from what."""

from collections.abc import Callable, Sequence
from pathlib import Path

from inkwise.options import Options
from inkwise_app.batch.digests import fingerprint, md5_of
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.manifest import DocumentEntry, PageEntry
from inkwise_app.delivery.documents import may_assemble
from inkwise_app.delivery.order import natural_order

PageFiles = tuple[Path, Path, Path, int]  # the fields of a StoredPage, whose module brings the decoders


def assemble(
    file: str,
    pages: Sequence[PageEntry],
    options: Options,
    ledger: Ledger,
    write: Callable[[Path, list[PageFiles], Options], None],
) -> DocumentEntry:
    """`write` runs `document_task.write`. It is not called if the file on disk is already right."""
    done = sorted(
        (page for page in pages if page.status == "done"), key=lambda page: natural_order(page.name)
    )
    missing = len(pages) - len(done)
    if not may_assemble(len(done), len(pages), options.allow_incomplete):
        fix = "mend them, or pass --allow-incomplete" if done else "mend them and run again"
        error = f"not assembled, as {missing} of its {len(pages)} pages failed; {fix}"
        return failure(file, error, ledger).but(pages_missing=missing)

    path, folder = ledger.folder / file, ledger.folder
    made_from = fingerprint([page.md5 for page in done], options.pdf_image)
    known = ledger.documents.get(file)
    if not (known and known.made_from == made_from and known.md5 == md5_of(path)):
        stored = [
            (folder / page.image, folder / page.report, Path(page.master), page.page - 1) for page in done
        ]
        write(path, stored, options)
    return DocumentEntry(
        file=file,
        status="done",
        pages=len(done),
        pages_missing=missing,
        md5=md5_of(path),
        made_from=made_from,
    )


def failure(file: str, error: str, ledger: Ledger) -> DocumentEntry:
    """An earlier run's file is kept, and so is its checksum."""
    failed = DocumentEntry(file=file, status="failed", pages=0, error=error)
    known = ledger.documents.get(file)
    if known and known.md5 and known.md5 == md5_of(ledger.folder / file):
        return failed.but(md5=known.md5, pages=known.pages, error=f"{error} (the file there is an older one)")
    return failed
