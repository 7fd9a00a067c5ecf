"""What the catalog knows of one job."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import NamedTuple, Self

from inkwise_workers.store.job import StoredJob, mark_of
from inkwise_workers.store.progress import Progress, Tracker
from inkwise_workers.store.records import DamagedRecord, JobRecord, StoreError

Place = tuple[datetime, str]  # a time and a job id, which orders jobs


@dataclass(slots=True)
class Entry:
    id: str
    record: JobRecord
    progress: Progress = field(default_factory=Progress)
    tracker: Tracker | None = None

    @classmethod
    def read(cls, job: StoredJob) -> Self:
        if end := job.read_end():
            return cls(job.id, job.record, Progress.at_end(end))
        tracker = Tracker(job)
        tracker.catch_up()  # these outcomes are no news
        return cls(job.id, job.record, tracker=tracker)

    @property
    def ended_at(self) -> datetime | None:
        return self.progress.ended_at

    @property
    def place(self) -> Place:
        return self.record.at, self.id

    @property
    def pages_pending(self) -> int:
        finished = self.progress.pages_done + self.progress.pages_failed
        return 0 if self.ended_at else self.record.pages_total - finished


class Unreadable(NamedTuple):
    cause: str
    last_changed: datetime | None  # its time to expire counts from here; None if it may yet be opened
    owner_mark: str | None

    @classmethod
    def because(cls, error: StoreError | OSError, job: StoredJob) -> Self:
        if isinstance(error, DamagedRecord):
            return cls(str(error), datetime.fromtimestamp(job.folder.stat().st_mtime, UTC), job.owner_mark())
        return cls(
            str(error) if isinstance(error, StoreError) else "it can't be read", None, job.owner_mark()
        )

    def belongs_to(self, owner: str) -> bool:
        """Whether it is that owner's. If its owner is lost, only a server without keys can erase it."""
        return (self.owner_mark or mark_of("")) == mark_of(owner)
