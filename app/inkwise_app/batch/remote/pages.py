"""Pages made by a service: one job for each scan's file, erased once its pages are recorded."""

import socket
import threading
from collections import Counter
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from inkwise.model.errors import InputError
from inkwise.options import Options
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.digests import fingerprint
from inkwise_app.batch.entries import PARTS, PageEntry
from inkwise_app.batch.local_pages import LocalPages, Work
from inkwise_app.batch.remote.connection import Connection, detail_of
from inkwise_app.batch.remote.form import form_of
from inkwise_workers.processes.pool import ProcessPool, side_by_side
from inkwise_workers.processes.task import ChildModule, Task

if TYPE_CHECKING:
    from inkwise_app.batch import page_task
else:
    page_task = ChildModule("inkwise_app.batch.page_task")

_MOST_AT_ONCE = 256
_POLL_SECONDS = 2
_STARTING_SECONDS = 30  # for a service whose workers have yet to report


class _Vanished(Exception):
    """The job has expired, or someone has erased it."""


@dataclass
class _Job:
    """Shared by the pages of one file."""

    sending: threading.Lock = field(default_factory=threading.Lock)
    path: str | None = None
    refusal: str | None = None


class RemotePages(LocalPages):
    knows_the_languages = False

    def __init__(self, pool: ProcessPool, destination: Destination, connection: Connection) -> None:
        super().__init__(pool, destination.folder)
        self._connection = connection
        self._jobs: dict[str, _Job] = {}
        # Runs into one OUT take turns, so every job with this reference is ours to erase.
        self._reference = (
            f"batch-{fingerprint(socket.gethostname(), str(destination.folder), destination.file)}"
        )

    def each(self, work: Work, pending: Sequence[PageEntry]) -> Generator[list[PageEntry], None, None]:
        left = Counter(page.master for page in pending)
        self._jobs = {master: _Job() for master in left}
        at_once = self._enough_to_keep_it_busy() if pending else 1
        with (
            ThreadPoolExecutor(at_once) as threads,
            closing(side_by_side(work, pending, threads, at_once, self._stop)) as made,
        ):
            for parts in made:
                yield parts
                left[master := parts[0].master] -= 1
                if not left[master] and (path := self._jobs[master].path):
                    self._connection.request("DELETE", path)
        self._erase_leftovers()

    def make(self, page: PageEntry, options: Options, overridden: list[PageEntry]) -> list[PageEntry]:
        if overridden:  # they were chosen here, and are fitted to the scan here
            return super().make(page, options, overridden)
        for _ in range(2):
            try:
                fetched = self._parts(self._sent(page, options), page, may_be_split=options.split != "no")
            except _Vanished:
                with self._jobs[page.master].sending:
                    self._jobs[page.master].path = None  # the key then finds the job of whoever resends first
            else:
                return self._pool.run(Task(page_task.store_page, self._folder, page, fetched, options))
        raise InputError("its job keeps vanishing from the service; run this again")

    def _sent(self, page: PageEntry, options: Options) -> str:
        """After a kill, the same key leads to the job that was sent before."""
        job = self._jobs[page.master]
        with job.sending:
            if not (job.path or job.refusal):
                form = [*form_of(options), ("reference", (None, self._reference.encode()))]
                key = fingerprint(
                    page.master, page.sha256, [(name, text.decode()) for name, (_, text) in form]
                )
                answer = self._connection.request(
                    "POST", "/v1/jobs", Path(page.master), files=form, headers={"Idempotency-Key": key}
                )
                if answer.is_success:
                    job.path = f"/v1/jobs/{answer.json()['id']}"
                else:
                    job.refusal = f"the service refused it: {detail_of(answer)}"
            if job.path is None:
                raise InputError(job.refusal)
            return job.path

    def _parts(self, job: str, page: PageEntry, may_be_split: bool) -> list[tuple[bytes, bytes]]:
        """The report and the image of each. A page that was split is refused as a whole."""

        def files(**query: str) -> tuple[bytes, bytes]:
            return self._fetched(job, page, "report", **query), self._fetched(
                job, page, "image", format="tiff", **query
            )

        try:
            return [files()]
        except InputError:
            if not may_be_split:
                raise
        return [files(part=part) for part in PARTS]

    def _fetched(self, job: str, page: PageEntry, file: str, **query: str) -> bytes:
        path = f"{job}/pages/{page.page}/{file}"
        while (answer := self._connection.request("GET", path, params=query)).status_code == 409:
            self._connection.request("GET", job, params={"wait": _POLL_SECONDS})
        if answer.status_code == 404:
            raise _Vanished
        if not answer.is_success:
            raise InputError(detail_of(answer).removeprefix(f"page {page.page} failed: "))
        return answer.content

    def _enough_to_keep_it_busy(self) -> int:
        """A page for each worker, and as many again on their way there or back."""
        workers: int = self._connection.request("GET", "/readyz", patience=_STARTING_SECONDS).json()[
            "workers"
        ]
        return min(2 * workers + 2, _MOST_AT_ONCE)

    def _erase_leftovers(self) -> None:
        """Those of a run that was killed, or that had other options."""
        listing = "/v1/jobs?limit=1000"
        while listing:
            answer = self._connection.request("GET", listing)
            some = answer.json() if answer.is_success else {"jobs": [], "next": None}  # they expire anyway
            for job in some["jobs"]:
                if job["reference"] == self._reference:
                    self._connection.request("DELETE", f"/v1/jobs/{job['id']}")
            listing = some["next"]

    def _stop(self) -> None:
        self._connection.stopped.set()
        self._pool.kill()
