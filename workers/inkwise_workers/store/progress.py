"""A job's status, derived from its records."""

import threading
from datetime import datetime
from typing import Literal, NamedTuple

from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage
from inkwise_workers.store.records import End, EndStatus, PageOutcome

Status = Literal["queued", "running", "done", "failed", "cancelled"]


class Progress(NamedTuple):
    status: Status = "queued"
    pages_done: int = 0
    pages_failed: int = 0
    error: str | None = None
    ended_at: datetime | None = None

    @classmethod
    def at_end(cls, end: End) -> "Progress":
        return cls(end.status, end.pages_done, end.pages_failed, end.error, end.at)


class Tracker:
    """Follows an unfinished job, reading each page's outcome once. Its users hold `lock`."""

    def __init__(self, job: StoredJob) -> None:
        self.lock = threading.Lock()
        self.remaining = dict.fromkeys(range(1, job.record.pages_total + 1))  # an ordered set
        self._job = job
        self._errors: dict[int, str] = {}
        self._started = False

    def catch_up(self) -> list[PageOutcome]:
        """The outcomes that are new."""
        outcomes = []
        for number in self._job.finished_pages() & self.remaining.keys():
            outcomes.append(outcome := JobPage(self._job, number).outcome())
            if outcome.error is not None:
                self._errors[number] = outcome.error
            del self.remaining[number]
        self._started = self._started or bool(outcomes or self._job.started_pages())
        return outcomes

    def progress(self) -> Progress:
        total, failed = self._job.record.pages_total, len(self._errors)
        error = None
        if failed:
            first = min(self._errors)
            error = f"page {first}: {self._errors[first]}"
            error += f" ({failed} of {total} pages failed)" if failed > 1 else ""
        done = total - len(self.remaining) - failed
        return Progress("running" if self._started else "queued", done, failed, error)

    def end(self, cancelled: bool) -> End | None:
        if self.remaining and not cancelled:
            return None
        status: EndStatus = "cancelled" if self.remaining else "failed" if self._errors else "done"
        _, done, failed, error, _ = self.progress()
        return End(status=status, pages_done=done, pages_failed=failed, error=error)
