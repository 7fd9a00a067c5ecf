"""Each try at a page, so that a page which kills its workers is given up."""

import os
import socket
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.records import Attempt, Death, StoreError

MAX_DEATHS = 3
MAX_STARTS = 25  # a page that takes its whole machine down leaves nobody to record a death


class Attempts:
    def __init__(self, job: StoredJob, page_number: int) -> None:
        self._job = job
        self._parts = ("attempts", str(page_number))
        self._folder = job.folder.joinpath(*self._parts)

    def begin(self, token: str) -> None:
        attempt = Attempt(worker=f"{socket.gethostname()}:{os.getpid()}")
        attempt.write(self._job.subfolder(*self._parts) / f"{token}.start.json")

    def withdraw(self, token: str) -> None:
        """Forgets an attempt that stopped for lack of disk space, which is not the page's fault."""
        with suppress(OSError):
            (self._folder / f"{token}.start.json").unlink()

    def record_death(self, token: str, cause: str) -> None:
        Death(cause=cause).write(self._folder / f"{token}.death.json")

    @property
    def has_died(self) -> bool:
        return any(self._folder.glob("*.death.json"))

    def reason_to_give_up(self) -> str | None:
        deaths = [_read_death(path) for path in self._folder.glob("*.death.json")]
        if len(deaths) >= MAX_DEATHS:
            last = max(deaths, key=lambda death: death.at)
            return f"this page killed {len(deaths)} workers; the last time: {last.cause}"
        if len(list(self._folder.glob("*.start.json"))) >= MAX_STARTS:
            return f"the service went down {MAX_STARTS} times while it worked on this page"
        return None


def _read_death(path: Path) -> Death:
    """Reads a death's record. A damaged one still counts."""
    try:
        return Death.read(path)
    except StoreError:
        return Death(cause="its cause is lost", at=datetime.fromtimestamp(0, UTC))
