"""A hot folder: one small batch after another, of whatever has settled."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from time import monotonic

from inkwise.model.errors import InputError
from inkwise_app.batch.arrivals import Arrivals, keep_replaced
from inkwise_app.batch.departures import Listing, note_departures
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.digests import file_id, stamp_of
from inkwise_app.batch.entries import DocumentEntry
from inkwise_app.batch.inputs import Found, Input, find_inputs
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.lock import open_ledger
from inkwise_app.batch.manifest import BatchRecord
from inkwise_app.batch.membership import members_by_document
from inkwise_app.batch.progress import Progress
from inkwise_app.batch.run import Run
from inkwise_app.batch.settings import Settings
from inkwise_app.batch.settling import Settling, retry_delay
from inkwise_workers.processes.pool import ProcessPool


@dataclass(frozen=True)
class _Owed:
    """A document that is to be assembled."""

    group: Path
    needs_marker: bool
    not_before: float = 0.0
    retries: int = 0


@dataclass
class HotFolder:
    """Polls a folder. Unlike a batch, it keeps the pages whose scans were taken away."""

    source: Path
    destination: Destination
    current_settings: Callable[[], Settings]  # word lists may be edited while it runs
    settling: Settling
    marker: str | None
    pool: ProcessPool

    def __post_init__(self) -> None:
        self._owed: dict[str, _Owed] = {}
        self._refused: set[str] = set()  # scans that are still there
        self._markers: dict[Path, str] | None = None
        self._is_in_step = False  # with the record: not at the start, nor after a run that broke off

    def poll(self) -> None:
        if not self.source.is_dir():
            raise InputError(f"{self.source} is no folder: create it, or check that the share is mounted")
        # Markers are looked at before the listing, which then holds every page that came ahead of them.
        marked = {file: owed for file, owed in self._owed.items() if self._may_assemble(owed)}
        found = find_inputs([self.source], self.destination.folder)
        scans = [scan for scan in found.inputs if scan.path.name != self.marker]
        due = self.settling.due(scans, monotonic())
        markers, self._markers = self._markers, self._find_markers(found)
        unsettled = self.settling.unsettled()
        ready = {file for file, owed in marked.items() if owed.group not in unsettled}
        settings = self.current_settings()
        if not settings.has_documents:  # there is nothing else for the marker to hold back
            due = [scan for scan in due if self._is_marked(scan.path.parent)]
        if due or ready or not self._is_in_step or not all(map(os.path.lexists, self._refused)):
            self._run(due, ready, settings)
        elif self.settling.departures or markers != self._markers:
            self._is_in_step = False
            with open_ledger(self.destination) as ledger:
                self._note_departures(ledger, settings)
                pending = {file for file, owed in self._owed.items() if owed.needs_marker}
                # A document that has closed waits for its marker no longer.
                self._is_in_step = not any(
                    page.arrival.is_closed and pending.intersection(page.documents) for page in ledger.pages
                )

    def _find_markers(self, found: Found) -> dict[Path, str] | None:
        if self.marker is None:
            return None
        ids = ((folder, file_id(folder / self.marker)) for folder in found.folders)
        return {folder: id for folder, id in ids if id}

    def _note_departures(self, ledger: Ledger, settings: Settings) -> None:
        listing = Listing(self.source.resolve(), self.settling.seen, self._markers)
        note_departures(ledger, listing, settings)

    def _run(self, due: list[Input], ready: set[str], settings: Settings) -> None:
        was_in_step, self._is_in_step = self._is_in_step, False
        with open_ledger(self.destination) as ledger:
            self._note_departures(ledger, settings)
            arrivals = Arrivals(due, ledger)
            finished = {page.scan for page in ledger.pages if page.arrival.is_closed} - {
                page.scan for page in ledger.pages if page.status != "done"
            }
            scans = [scan for scan in arrivals.scans if scan.key not in finished]
            replaced = {scan.key for scan in scans} | arrivals.renamed
            kept = [page for page in ledger.pages if page.scan not in replaced]
            run = Run(ledger, settings, self.pool, Progress(logs_each_page=True))
            planned = run.plan([self._with_marker(scan) for scan in scans], kept)
            keep_replaced(planned, ledger)
            pages = run.join(run.make_pages(planned), kept)
            run.make_documents(ready, keeps_pages=True)
            record = run.close()

        again = {page.master for page in pages if page.is_transient}
        for scan in due:
            if str(scan.path) in again:
                self.settling.retry(scan.path, monotonic())
            else:
                self.settling.taken(scan.path)
        touched = {file for page in pages for file in page.documents}
        if not was_in_step:  # the options may be new, or the trouble over
            touched |= {document.file for document in record.documents if document.status == "failed"}
        self._note_debts(record, touched, ready)
        failed = {
            page.master for page in record.pages if page.status == "failed" and not page.arrival.has_left
        }
        self._refused = set(filter(os.path.lexists, failed))
        self._is_in_step = True

    def _note_debts(self, record: BatchRecord, touched: set[str], tried: set[str]) -> None:
        """Works out from the record which documents are still to be assembled."""
        documents = {document.file: document for document in record.documents}
        earlier, self._owed = self._owed, {}
        for file, (page, *_) in members_by_document(record.pages).items():
            document = documents.get(file) or DocumentEntry(file=file, status="pending")
            # A multi-page file needs no marker, and an assembly that was begun has seen it.
            is_open = page.group != page.master and not page.arrival.is_closed
            owed = _Owed(Path(page.group), needs_marker=is_open and not document.is_transient)
            if file in tried and document.is_transient:
                retries = earlier[file].retries
                self._owed[file] = _Owed(owed.group, False, monotonic() + retry_delay(retries), retries + 1)
            elif file in tried:
                continue
            elif file in touched or document.status == "pending":
                self._owed[file] = owed
            elif file in earlier:
                self._owed[file] = earlier[file]

    def _with_marker(self, scan: Input) -> Input:
        """The scan with its folder's marker noted, which may be gone before this run ends."""
        marker = scan.arrival.marker or (self._markers or {}).get(scan.path.parent)
        return replace(scan, arrival=scan.arrival.but(marker=marker))

    def _may_assemble(self, owed: _Owed) -> bool:
        return monotonic() >= owed.not_before and (not owed.needs_marker or self._is_marked(owed.group))

    def _is_marked(self, folder: Path) -> bool:
        return self.marker is None or stamp_of(folder / self.marker) is not None
