"""A hot folder: one small batch after another, of whatever has settled."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from time import monotonic

from inkwise.model.errors import InputError
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.digests import stamp_of
from inkwise_app.batch.inputs import Input, find_inputs
from inkwise_app.batch.ledger import open_ledger
from inkwise_app.batch.manifest import PageEntry, Settings
from inkwise_app.batch.progress import Progress
from inkwise_app.batch.resume import merged
from inkwise_app.batch.run import Run
from inkwise_app.batch.settling import Settling
from inkwise_workers.processes.pool import ProcessPool


@dataclass
class HotFolder:
    """Unlike a batch, it keeps the pages whose scans were taken away, since a hot folder gets emptied."""

    source: Path
    destination: Destination
    current_settings: Callable[[], Settings]  # word lists may be edited while it runs
    settling: Settling
    marker: str | None
    pool: ProcessPool

    def __post_init__(self) -> None:
        self._owed: dict[str, Path] = {}  # documents to assemble, with the file or folder of each
        self._refused: set[str] = set()
        self._has_started = False

    def poll(self) -> None:
        if not self.source.is_dir():
            raise InputError(f"{self.source} is no folder: create it, or check that the share is mounted")
        # Markers are looked at before the listing, which then holds every page that came ahead of them.
        marked = {file: group for file, group in self._owed.items() if self._is_marked(group)}
        found = find_inputs([self.source], self.destination.folder)
        scans = [scan for scan in found.inputs if scan.path.name != self.marker]
        due = self.settling.due(scans, monotonic())
        unsettled = self.settling.unsettled()
        ready = {file for file, group in marked.items() if group not in unsettled}
        settings = self.current_settings()
        if not settings.has_documents:  # there is nothing else for the marker to hold back
            due = [scan for scan in due if self._is_marked(scan.path.parent)]
        if due or ready or not self._has_started or any(map(_is_withdrawn, self._refused)):
            self._run(due, ready, settings)

    def _run(self, due: list[Input], ready: set[str], settings: Settings) -> None:
        masters = {str(scan.path) for scan in due}
        with open_ledger(self.destination) as ledger:
            known = list(ledger.pages.values())
            kept = [
                page
                for page in known
                if page.master not in masters and (page.status == "done" or not _is_withdrawn(page.master))
            ]
            run = Run(ledger, settings, self.pool, Progress(logs_each_page=True))
            pages = run.make_pages(run.plan(due, kept))
            everything = merged(kept, pages)
            run.make_documents(ready, everything)
            ledger.close(everything)

        self._note_outcomes(pages)
        for page in known:
            was_left_unassembled = not self._has_started and page.document not in ledger.documents
            if was_left_unassembled or (page.status == "failed" and _is_withdrawn(page.master)):
                pages.append(page)
        self._owed |= {page.document: Path(page.group) for page in pages if page.document}
        self._owed = {file: group for file, group in self._owed.items() if file not in ready}
        self._refused = {page.master for page in everything if page.status == "failed"}
        self._has_started = True

    def _note_outcomes(self, pages: list[PageEntry]) -> None:
        again = {page.master for page in pages if page.is_transient}
        for master in {page.master for page in pages}:
            if master in again:
                self.settling.retry(Path(master), monotonic())
            else:
                self.settling.taken(Path(master))

    def _is_marked(self, group: Path) -> bool:
        """A multi-page file needs no marker."""
        return self.marker is None or group.is_file() or stamp_of(group / self.marker) is not None


def _is_withdrawn(master: str) -> bool:
    """Taken away by someone, as against out of reach with its whole folder."""
    return not os.path.lexists(master) and stamp_of(Path(master).parent) is not None
