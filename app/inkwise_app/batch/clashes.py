"""Refuses the pages whose files would replace a master, another page's files, or the manifest."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from inkwise.decode import signatures
from inkwise_app.batch.destination import is_delivered
from inkwise_app.batch.entries import PageEntry
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.manifest import CHECKSUMS, MANIFEST, SUMMARY
from inkwise_app.delivery.names import folded

_SIGNATURE_REACH = 1 << 16  # within which each of our formats names its software
_BATCH = "the batch"


def refuse_clashes(
    planned: Sequence[PageEntry], kept: Sequence[PageEntry], ledger: Ledger
) -> list[PageEntry]:
    """Fails each page whose file would clash. A scan that already has the name keeps it."""
    fold = folded if ledger.folds_case else str
    claims: dict[str, set[str]] = defaultdict(set)
    holders = (
        {} if ledger.destination.file else dict.fromkeys(map(fold, (MANIFEST, SUMMARY, CHECKSUMS)), _BATCH)
    )
    for entry in (*planned, *kept):
        if entry.status != "failed":
            for name, owner in _claims(entry):
                claims[fold(name)].add(owner)
    for entry in ledger.done_pages:
        for name, owner in _claims(entry):
            if owner in claims.get(fold(name), ()) and (
                entry.part
                or (entry.arrival.has_left and owner == entry.scan)
                or Path(_path_of(owner)).exists()
            ):
                holders.setdefault(fold(name), owner)
    is_master = _master_test(planned, ledger)

    wanting = {owner for entry in planned for _, owner in _claims(entry)}
    joined_texts = {entry.markdown for entry in planned if entry.markdown in entry.documents}

    def cause(name: str, owner: str, is_a_part: bool = False) -> str | None:
        holder = holders.get(fold(name))
        claimants = claims[fold(name)] if is_a_part else claims[fold(name)] & wanting
        if rivals := ({holder} if holder else claimants) - {owner}:
            return f"its output {name} would collide with that of {_path_of(min(rivals))}; rename one of them"
        if name in joined_texts and _is_foreign_text(ledger.folder / name) and name not in ledger.documents:
            return f"its output would overwrite {ledger.folder / name}; give -o another place"
        if is_master(name):
            return f"its output would overwrite the scan {ledger.folder / name}; give -o another place"
        return None

    def cause_of_page(entry: PageEntry) -> str | None:
        if sidecar := _foreign_sidecar(entry, ledger.folder):
            return f"its output would overwrite {sidecar}, beside the scan; give -o another place"
        names = (name for name in reversed(entry.files) if is_delivered(name))
        return next(filter(None, (cause(name, entry.scan, bool(entry.part)) for name in names)), None)

    def checked(entry: PageEntry) -> PageEntry:
        if why := next(filter(None, (cause(file, entry.collection) for file in entry.documents)), None):
            # It leaves its documents, or its rival would wait for it.
            return entry.failed(entry.error or why).but(document=None, mets=None, markdown=None)
        if entry.status == "failed":
            return entry
        if why := cause_of_page(entry):
            return entry.failed(why)
        if entry.status == "pending" and ledger.settings[entry.settings].options.split != "no":
            return entry.but(
                split_refusal=cause_of_page(entry.as_part("a")) or cause_of_page(entry.as_part("b"))
            )
        return entry

    return [checked(entry) for entry in planned]


def _claims(entry: PageEntry) -> Iterator[tuple[str, str]]:
    yield from ((name, entry.scan) for name in reversed(entry.files) if is_delivered(name))
    yield from ((file, entry.collection) for file in entry.documents)


def _path_of(owner: str) -> str:
    return owner.partition("\0")[0]


def _master_test(planned: Sequence[PageEntry], ledger: Ledger) -> Callable[[str], bool]:
    """Gives a test for whether a name is a scan: an input, or an image that Inkwise didn't make."""
    inputs = {_identity(Path(master)) for master in {entry.master for entry in planned}}
    ours = {name for entry in ledger.done_pages for name, _ in _claims(entry)}
    ours.add(ledger.destination.file or "")

    def is_master(name: str) -> bool:
        identity = _identity(ledger.folder / name)
        if identity is None:
            return False
        return identity in inputs or (name not in ours and _is_foreign_image(ledger.folder / name))

    return is_master


def _is_foreign_image(path: Path) -> bool:
    head = _head(path)
    return signatures.is_known(head) and b"Inkwise" not in head


def _is_foreign_text(path: Path) -> bool:
    """Whether a Markdown file exists there that Inkwise didn't write."""
    head, is_a_page = _head(path), b'"score_kind"' in _head(path.with_suffix(".json"))
    return bool(head) and not (is_a_page or head.startswith(b"<!-- page 1 -->"))


def _foreign_sidecar(entry: PageEntry, folder: Path) -> Path | None:
    """Someone else's file beside the scan, such as a transcription, that the page would overwrite."""
    report = folder / entry.report
    if report.parent != Path(entry.master).parent or b'"score_kind"' in _head(report):
        return None
    return next(
        (folder / name for name in (entry.report, *entry.texts.values()) if _identity(folder / name)), None
    )


def _head(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_SIGNATURE_REACH)
    except OSError:
        return b""


def _identity(path: Path) -> tuple[int, int] | str | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)
