"""The API's index of the store. It is rebuilt at each start, so that polling and listing touch no disk."""

import logging
import threading
from bisect import bisect_left, insort
from collections import OrderedDict, defaultdict
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime

from inkwise_workers.logs import log
from inkwise_workers.store.entry import Entry, Place, Unreadable
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.job_store import JobStore
from inkwise_workers.store.progress import Progress, Status, Tracker
from inkwise_workers.store.records import PageOutcome, StoreError


class Catalog:
    def __init__(
        self, store: JobStore, on_outcome: Callable[[PageOutcome], None], on_end: Callable[[Entry], None]
    ) -> None:
        self.pages_pending = 0
        self.unreadable: dict[str, Unreadable] = {}  # by job id
        self._store, self._on_outcome, self._on_end = store, on_outcome, on_end
        self._lock = threading.RLock()  # never held across disk access: the event loop takes it
        self._entries: dict[str, Entry] = {}
        self._by_key: dict[tuple[str, str], Entry] = {}
        self._lists: defaultdict[tuple[str | None, Status | None], list[Place]] = defaultdict(list)
        self._endings: list[Place] = []
        self._turns: OrderedDict[str, Entry] = OrderedDict()

    def load(self) -> None:
        entries = []
        for job in self._store.jobs():
            try:
                if job.record.urgent:  # whoever waited for it is gone
                    self._store.erase(job)
                else:
                    job.clear_scratch("download")
                    entries.append(Entry.read(job))
            except (StoreError, OSError) as error:
                self.unreadable[job.id] = Unreadable.because(error, job)
                log("job_unreadable", logging.ERROR, job=job.id, cause=str(error))
        for entry in sorted(entries, key=lambda entry: entry.place):
            self._insert(entry)
        for entry in self.unfinished():
            with suppress(OSError):  # the dispatcher tries again
                self.refresh(entry)

    def add(self, job: StoredJob) -> Entry:
        entry = Entry(job.id, job.record, tracker=Tracker(job))
        self._insert(entry)
        return entry

    def refresh(self, entry: Entry) -> None:
        """Bring an unfinished job up to date with the store."""
        if (tracker := entry.tracker) is None:
            return
        job = self._store.job(entry.id)
        if not job.folder.exists():
            if self._store.exists:  # removed by hand, and not just on a share that is away
                self._forget(entry)
            return
        with tracker.lock:
            if entry.ended_at:
                return
            cancelled = job.is_cancelled  # before the pages, so that none finishes unseen in between
            for outcome in tracker.catch_up():
                self._on_outcome(outcome)
            end = tracker.end(cancelled)
            self._update(entry, Progress.at_end(end) if end else tracker.progress())
            if end:
                with suppress(OSError):  # on a full disk; the next start derives it again
                    self._on_end(entry)  # first, so that a crash between the two repeats it and loses nothing
                    job.write_end(end)

    def erase(self, job_id: str) -> None:
        """Erases a job without reading it, so that no damage can prevent that."""
        self._store.erase(self._store.job(job_id))
        self.unreadable.pop(job_id, None)
        if entry := self.get(job_id):
            self._forget(entry)

    def _forget(self, entry: Entry) -> None:
        with self._lock:
            if self._entries.pop(entry.id, None):
                self._unlist(entry)
                self._turns.pop(entry.id, None)
                self._by_key.pop((entry.record.owner, entry.record.idempotency_key or ""), None)

    def get(self, job_id: str) -> Entry | None:
        return self._entries.get(job_id)

    def sent_with(self, owner: str, idempotency_key: str | None) -> Entry | None:
        return self._by_key.get((owner, idempotency_key or ""))

    def newest(self, owner: str, status: Status | None, before: Place | None, limit: int) -> list[Entry]:
        with self._lock:
            places = self._lists[owner, status]
            stop = len(places) if before is None else bisect_left(places, before)
            return [self._entries[job_id] for _, job_id in reversed(places[max(0, stop - limit) : stop])]

    def count(self, status: Status) -> int:
        with self._lock:
            return len(self._lists[None, status])

    def queue_position(self, entry: Entry) -> int:
        with self._lock:
            return bisect_left(self._lists[None, "queued"], entry.place) + 1

    def ended_before(self, moment: datetime) -> list[str]:
        """The ids of the jobs that ended before then. A damaged job ended when it was last changed."""
        with self._lock:
            ended = self._endings[: bisect_left(self._endings, (moment, ""))]
        damaged = [(job.last_changed or moment, job_id) for job_id, job in list(self.unreadable.items())]
        return [job_id for at, job_id in ended + damaged if at < moment]

    def entries(self) -> list[Entry]:
        with self._lock:
            return list(self._entries.values())

    def unfinished(self) -> list[Entry]:
        """The unfinished jobs, in the order of their turns."""
        with self._lock:
            return list(self._turns.values())

    def end_turn(self, entry: Entry) -> None:
        with self._lock, suppress(KeyError):
            self._turns.move_to_end(entry.id)

    def _insert(self, entry: Entry) -> None:
        with self._lock:
            self._entries[entry.id] = entry
            self._list(entry)
            if key := entry.record.idempotency_key:
                self._by_key[entry.record.owner, key] = entry
            if entry.tracker:
                self._turns[entry.id] = entry
                self._turns.move_to_end(entry.id, last=not entry.record.urgent)

    def _update(self, entry: Entry, progress: Progress) -> None:
        with self._lock:
            if entry.id in self._entries and progress != entry.progress:
                self._unlist(entry)
                entry.progress = progress
                if entry.ended_at:
                    entry.tracker = None
                    del self._turns[entry.id]
                self._list(entry)

    def _list(self, entry: Entry) -> None:
        self.pages_pending += entry.pages_pending
        for places, place in self._listings(entry):
            insort(places, place)

    def _unlist(self, entry: Entry) -> None:
        self.pages_pending -= entry.pages_pending
        for places, place in self._listings(entry):
            del places[bisect_left(places, place)]

    def _listings(self, entry: Entry) -> list[tuple[list[Place], Place]]:
        if entry.record.urgent:
            return []
        owner, status, place = entry.record.owner, entry.progress.status, entry.place
        listings = [(self._lists[key], place) for key in ((owner, None), (owner, status), (None, status))]
        return listings + ([(self._endings, (entry.ended_at, entry.id))] if entry.ended_at else [])
