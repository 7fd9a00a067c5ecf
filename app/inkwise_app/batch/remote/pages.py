"""Pages made by a service: one job for each scan's file, erased once its pages are recorded."""

import json
import threading
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from inkwise.model.errors import InputError
from inkwise.model.report import PARTS
from inkwise.options import Options
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.entries import Choices, PageEntry
from inkwise_app.batch.local_pages import Item, LocalPages, Work
from inkwise_app.batch.remote.connection import Connection
from inkwise_app.batch.remote.jobs import Jobs, Vanished
from inkwise_workers.processes.pool import ProcessPool, side_by_side
from inkwise_workers.processes.task import ChildModule, Result, Task

if TYPE_CHECKING:
    from inkwise_app.batch import page_task
else:
    page_task = ChildModule("inkwise_app.batch.page_task")

_ONLY_THE_LANGUAGE = {"method": "otsu", "prefer": None, "format": "tiff", "text": (), "split": "no"}


@dataclass
class _Job:
    """Shared by the pages of one file."""

    sending: threading.Lock = field(default_factory=threading.Lock)
    path: str | None = None
    refusal: str | None = None


class RemotePages(LocalPages):
    def __init__(self, pool: ProcessPool, destination: Destination, connection: Connection) -> None:
        super().__init__(pool, destination.folder)
        self._connection = connection
        self._service = Jobs(connection, destination)
        self._jobs: dict[str, _Job] = {}

    def each(self, work: Work, pending: Sequence[PageEntry]) -> Generator[list[PageEntry], None, None]:
        left = Counter(page.master for page in pending)
        self._jobs = {master: _Job() for master in left}
        with closing(self.side_by_side(work, pending)) as made:
            for parts in made:
                yield parts
                left[master := parts[0].master] -= 1
                if not left[master] and (path := self._jobs[master].path):
                    self._service.erase(path)
        self._service.erase_leftovers()

    def side_by_side(
        self, work: Callable[[Item], Result], items: Iterable[Item]
    ) -> Generator[Result, None, None]:
        if items := list(items):
            at_once = self._service.enough_to_keep_it_busy()
            with ThreadPoolExecutor(at_once) as threads:
                yield from side_by_side(work, items, threads, at_once, self._stop)

    def choose_language(self, samples: list[PageEntry], options: Options) -> str | None:
        """Sends the samples as one job with no search, and returns the language that it chose."""
        scans = list({page.master: page for page in samples}.values())
        if len(scans) == 1:  # that file's own job will do
            return None
        job = self._service.submitted(scans, options.model_copy(update=_ONLY_THE_LANGUAGE))
        try:
            return str(json.loads(self._service.fetched(job, 1, "report"))["lang"])
        except Vanished:
            return None
        finally:
            self._service.erase(job)

    def make(self, page: PageEntry, options: Options, choices: Choices) -> list[PageEntry]:
        if choices:  # they were chosen here, and are fitted to the scan here
            return super().make(page, options, choices)
        for _ in range(2):
            try:
                fetched = self._parts(self._sent(page, options), page, may_be_split=options.split != "no")
            except Vanished:
                with self._jobs[page.master].sending:
                    self._jobs[page.master].path = None  # the key then finds the job of whoever resends first
            else:
                return self._pool.run(Task(page_task.store_page, self._folder, page, fetched, options))
        raise InputError("its job keeps vanishing from the service; run this again")

    def _sent(self, page: PageEntry, options: Options) -> str:
        job = self._jobs[page.master]
        with job.sending:
            if not (job.path or job.refusal):
                try:
                    job.path = self._service.submitted([page], options)
                except InputError as error:
                    job.refusal = str(error)
            if job.path is None:
                raise InputError(job.refusal)
            return job.path

    def _parts(self, job: str, page: PageEntry, may_be_split: bool) -> list[tuple[bytes, bytes]]:
        """Fetches the report and the image of the page, or of its parts if the service split it."""

        def files(**query: str) -> tuple[bytes, bytes]:
            report = self._service.fetched(job, page.page, "report", **query)
            return report, self._service.fetched(job, page.page, "image", format="tiff", **query)

        try:
            return [files()]
        except InputError:
            if not may_be_split:
                raise
        return [files(part=part) for part in PARTS]

    def _stop(self) -> None:
        self._connection.stopped.set()
        self._pool.kill()
