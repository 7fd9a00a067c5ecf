"""What is known of an output folder: its record, and the journal of what has happened since."""

import os
import shutil
import threading
from collections import defaultdict
from collections.abc import Iterable, Sequence

from inkwise_app.batch.decisions import Decisions
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.entries import Decision, DocumentEntry, Leftover, PageEntry
from inkwise_app.batch.leftovers import swept
from inkwise_app.batch.listings import publish
from inkwise_app.batch.manifest import (
    BATCH_VERSION,
    JOURNAL,
    MANIFEST,
    WITHDRAWN,
    BatchRecord,
    Change,
    load_journal,
    load_record,
)
from inkwise_app.batch.membership import following, grouped, in_order, members_by_document, with_drops
from inkwise_app.batch.migration import migrated_documents
from inkwise_app.batch.settings import UNKNOWN_SETTINGS, Settings
from inkwise_app.delivery.order import natural_order

_STOPPED = "the run was stopped before this page was made; run it again, with the scan in its place"


class Ledger:
    """The batch's pages and documents in memory. Both parts of a split scan are recorded together."""

    def __init__(self, destination: Destination) -> None:
        self.destination = destination
        self.folder = destination.folder
        self._state = self.folder / destination.state
        self.scratch = self._state / "scratch"
        self._writing = threading.Lock()
        self._by_scan: dict[str, dict[int, list[PageEntry]]] = defaultdict(dict)  # then by page
        self.last_done: dict[str, list[PageEntry]] = {}  # by whole name, whatever became of the scan since
        self.documents: dict[str, DocumentEntry] = {}
        self.settings: dict[str, Settings] = {}
        self.decisions = Decisions(self.settings)
        self._leftovers: dict[str, Leftover] = {}

        last = (None if destination.file else load_record(self.folder, self._state)) or BatchRecord()
        self.skipped = last.skipped
        self.was_set_aside = last.set_aside
        self.was_collected = not ((self._state / WITHDRAWN).exists() or (self.folder / MANIFEST).exists())
        changes = [last, *load_journal(self._state)]
        for change in changes:
            self._learn(change)
        self._learn(Change(pages=tuple(p.awaited(_STOPPED) for p in self.pages if p.status == "pending")))
        if (version := min(change.version for change in changes)) < BATCH_VERSION:
            self.documents = migrated_documents(
                version, self.documents, self.members(), self.done_pages, self.folder
            )

    @property
    def pages(self) -> list[PageEntry]:
        return [page for pages in self._by_scan.values() for parts in pages.values() for page in parts]

    @property
    def done_pages(self) -> list[PageEntry]:
        return [page for parts in self.last_done.values() for page in parts]

    @property
    def folds_case(self) -> bool:
        """Whether Page.tif and page.tif are one file here, as on Windows shares and macOS."""
        return (self._state / "LOCK").exists()

    def collection(self, key: str) -> list[PageEntry]:
        with self._writing:  # documents are assembled side by side
            return [page for page in self.pages if page.collection == key]

    def members(self) -> dict[str, list[PageEntry]]:
        return members_by_document(in_order(self.pages, self.destination))

    def record(self, change: Change) -> None:
        """Appends to the journal and syncs it, since a hot folder's scan may be cleared right after."""
        with self._writing, (self._state / JOURNAL).open("ab") as journal:
            journal.write(b"\n" + change.encode(indent=None))  # the last line may have been cut short
            journal.flush()
            os.fsync(journal.fileno())
            self._learn(change)

    def adopt(self, pages: Iterable[PageEntry]) -> None:
        """Records those of the pages that differ from their entries."""
        scans = grouped(pages, lambda page: (page.scan, page.page)).items()
        news = (parts for (scan, number), parts in scans if self._by_scan[scan].get(number) != parts)
        if changed := tuple(page for parts in news for page in parts):
            self.record(Change(pages=changed))

    def replace_all(self, pages: Sequence[PageEntry]) -> None:
        """Makes these the batch's pages, and drops all others."""
        self.adopt(pages)
        staying = {(page.scan, page.page) for page in pages}
        for page in self.pages:
            if (page.scan, page.page) not in staying:
                self._by_scan[page.scan].pop(page.page, None)

    def revise(self, page: PageEntry, *other: PageEntry) -> None:
        """Records a change to one page beside its other part, or to both in one step."""
        parts = self.recorded(page) or [page]
        changed = {each.part: each for each in (page, *other)}
        revised = tuple(changed.get(each.part, each) for each in parts)
        staying = {each.subject for each in self._held(revised)}
        taken_back = tuple(each for each in self._held(parts) if each.subject not in staying)
        self.record(Change(pages=revised, retracted=taken_back))

    def forget(self, pages: Sequence[PageEntry]) -> None:
        """Drops pages that were delivered and taken away, with their hidden copies."""
        if pages:
            collected = tuple(each.but(is_collected=True) for each in self._held(pages))
            self.record(Change(forgotten=tuple(pages), set_aside=collected))
        for page in pages:
            for name in (page.image, page.kept_report) if page.document else ():
                (self.folder / name).unlink(missing_ok=True)

    def recorded(self, page: PageEntry) -> list[PageEntry]:
        """The parts that stand for that page of its scan."""
        return self._by_scan.get(page.scan, {}).get(page.page, [])

    def current(self, page: PageEntry) -> PageEntry:
        return next((each for each in self.recorded(page) if each.name == page.name), page)

    def withdraw_manifest(self) -> None:
        """Takes the manifest away, so that whoever waits for it finds none while the files change."""
        if not self.destination.file:
            try:
                (self.folder / MANIFEST).replace(self._state / WITHDRAWN)
            except FileNotFoundError:
                (self._state / WITHDRAWN).touch()

    def close(self) -> BatchRecord:
        """Ends a run, and writes the record and the listings, unless the output is a single file."""
        pages = in_order(self.pages, self.destination)
        failing = {page.scan for page in pages if page.status != "done"}
        done = {page.whole_name for page in pages if page.status == "done"}
        earlier = [p for p in self.done_pages if p.scan in failing and p.whole_name not in done]
        members = members_by_document(pages)
        wanted = {file for page in (*pages, *earlier) for file in page.documents} & set(self.documents)
        documents = {file: following(self.documents[file], members.get(file, [])) for file in wanted}
        record = BatchRecord(
            folder=str(self.folder),
            pages=with_drops(pages, documents),
            earlier_pages=tuple(earlier),
            documents=tuple(documents[file] for file in sorted(wanted, key=natural_order)),
            skipped=self.skipped,
            set_aside=self.decisions.set_aside((*pages, *earlier)),
            leftovers=swept(self._leftovers.values(), pages, documents, self.folder),
            settings={key: self.settings[key] for key in sorted({p.settings for p in (*pages, *earlier)})},
        )
        if not self.destination.file:
            publish(record, self.folder, self._state)
        elif not _is_worth_resuming(record):
            shutil.rmtree(self._state, ignore_errors=True)
        return record

    def _held(self, pages: Iterable[PageEntry]) -> list[Decision]:
        return [decision for page in pages for decision in self.decisions.held_by(page)]

    def _learn(self, change: BatchRecord) -> None:
        self.settings |= change.settings
        for page in change.pages:
            self.settings.setdefault(page.settings, UNKNOWN_SETTINGS)
        if isinstance(change, Change):
            self.decisions.retract(change.retracted)
            for page in change.forgotten:
                self._by_scan[page.scan].pop(page.page, None)
                self.last_done.pop(page.whole_name, None)
                for file in page.documents:
                    self.documents.pop(file, None)
        self.decisions.keep((*change.set_aside, *self._held((*change.earlier_pages, *change.pages))))
        self._leftovers |= {leftover.file: leftover for leftover in change.leftovers}
        self.last_done |= grouped(change.earlier_pages, lambda page: page.whole_name)
        for (scan, number), parts in grouped(change.pages, lambda page: (page.scan, page.page)).items():
            first, known = parts[0], self._by_scan[scan]
            if known and next(iter(known.values()))[0].page_count != first.page_count:
                known.clear()
            known[number] = parts
            if first.status == "done":
                self._forget_other_holder(first)
                self.last_done[first.whole_name] = parts
        self.documents |= {document.file: document for document in change.documents}

    def _forget_other_holder(self, page: PageEntry) -> None:
        """Drops another scan's entry under this name, since that scan was moved or replaced."""
        for other in self.last_done.get(page.whole_name, [])[:1]:
            if other.scan != page.scan and other in self._by_scan[other.scan].get(other.page, ()):
                del self._by_scan[other.scan][other.page]


def _is_worth_resuming(record: BatchRecord) -> bool:
    statuses = {each.status for each in record.pages} | {each.status for each in record.documents}
    return statuses >= {"done", "failed"}
