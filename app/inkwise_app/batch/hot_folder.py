"""A hot folder: one small batch after another, of whatever has settled."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from time import monotonic

from inkwise_app.batch.destination import Destination
from inkwise_app.batch.digests import stamp_of
from inkwise_app.batch.inputs import Input, find_inputs
from inkwise_app.batch.ledger import open_ledger
from inkwise_app.batch.manifest import PageEntry, Settings
from inkwise_app.batch.pool import Pool
from inkwise_app.batch.progress import Progress
from inkwise_app.batch.resume import merged
from inkwise_app.batch.run import Run
from inkwise_app.batch.settling import Settling


@dataclass
class HotFolder:
    """Unlike a batch, it keeps the pages whose scans were taken away, since a hot folder gets emptied."""

    source: Path
    destination: Destination
    current_settings: Callable[[], Settings]  # word lists may be edited while it runs
    settling: Settling
    marker: str | None
    pool: Pool

    def __post_init__(self) -> None:
        self._owed: dict[str, Path] = {}  # documents to assemble, with the file or folder of each
        self._refused: set[str] = set()
        self._has_started = False

    def poll(self) -> None:
        found = find_inputs([self.source], self.destination.folder)
        scans = [scan for scan in found.inputs if scan.root and scan.path.name != self.marker]
        settings = self.current_settings()
        due = self.settling.due(scans, monotonic())
        if not settings.has_documents:
            due = [
                scan for scan in due if self._is_marked(scan.path.parent)
            ]  # there is nothing else to hold back
        if due or self._ready_documents() or not self._has_started or any(map(_is_withdrawn, self._refused)):
            self._run(due, settings)

    def _run(self, due: list[Input], settings: Settings) -> None:
        masters = {str(scan.path) for scan in due}
        with open_ledger(self.destination) as ledger:
            kept = []
            for page in ledger.pages.values():
                if page.status == "failed" and _is_withdrawn(page.master):
                    self._owe(page)  # it no longer holds up its document
                elif page.master not in masters:
                    kept.append(page)
            run = Run(ledger, settings, self.pool, Progress(logs_each_page=True))
            pages = run.make_pages(run.plan(due, kept))
            self._note(pages)
            everything = merged(kept, pages)
            unassembled = [page for page in kept if page.document not in ledger.documents]
            for page in pages if self._has_started else unassembled:
                self._owe(page)
            ready = self._ready_documents()
            run.make_documents(ready, everything)
            self._owed = {file: group for file, group in self._owed.items() if file not in ready}
            ledger.close(everything)
        self._refused = {page.master for page in everything if page.status == "failed"}
        self._has_started = True

    def _owe(self, page: PageEntry) -> None:
        if page.document:
            self._owed[page.document] = Path(page.group)

    def _note(self, pages: list[PageEntry]) -> None:
        again = {page.master for page in pages if page.is_transient}
        for master in {page.master for page in pages}:
            if master in again:
                self.settling.retry(Path(master), monotonic())
            else:
                self.settling.taken(Path(master))

    def _ready_documents(self) -> set[str]:
        unsettled = self.settling.unsettled_folders()
        return {
            file
            for file, group in self._owed.items()
            if group.is_file() or (group not in unsettled and self._is_marked(group))
        }

    def _is_marked(self, folder: Path) -> bool:
        return self.marker is None or stamp_of(folder / self.marker) is not None


def _is_withdrawn(master: str) -> bool:
    """Taken away by someone, as against out of reach with its whole folder."""
    return not os.path.lexists(master) and stamp_of(Path(master).parent) is not None
