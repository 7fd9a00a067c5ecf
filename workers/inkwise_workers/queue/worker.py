"""One worker: an RQ worker with a warm page process. A supervisor starts it as `python -m`."""

import json
import logging
import os
import secrets
import threading
from contextlib import suppress
from typing import Any

from redis import RedisError
from rq import Queue, SimpleWorker
from rq.exceptions import DequeueTimeout
from rq.job import Job
from rq.serializers import JSONSerializer

from inkwise_workers.logs import log, start_logging
from inkwise_workers.processes.admission import MemoryBudget
from inkwise_workers.processes.pool import ProcessPool
from inkwise_workers.processes.shutdown import drain_on_signals
from inkwise_workers.queue.page_queue import SOCKET_SECONDS, News, PageQueue, Ticket
from inkwise_workers.queue.page_runner import PageRunner
from inkwise_workers.queue.pulse import Pulse
from inkwise_workers.settings import MEGABYTE, WorkerSettings
from inkwise_workers.store.job_store import JobStore
from inkwise_workers.store.page import JobPage

NAME_VARIABLE = "INKWISE_WORKER_NAME"
SETTINGS_VARIABLE = "INKWISE_WORKER_SETTINGS"
STORE_VARIABLE = "INKWISE_STORE_ID"


class Shift:
    """A worker's state, which outlasts the RQ workers that are remade with each Redis connection."""

    def __init__(self, name: str, settings: WorkerSettings, pool: ProcessPool) -> None:
        assert settings.redis
        self.stopping = threading.Event()
        self._store = JobStore(settings.data)
        self.queue = PageQueue(settings.redis, os.environ[STORE_VARIABLE])
        self._reserve = settings.min_free_mb * MEGABYTE / 2
        self._paused = False
        pulse = Pulse(name, self.queue, pool)
        pulse.start()
        self.runner = PageRunner(pool, pulse)

    def has_room(self) -> bool:
        paused = self._store.free_bytes <= self._reserve
        if paused != self._paused:
            log("paused_for_disk_space" if paused else "resumed", logging.WARNING)
        self._paused = paused
        return not paused

    def run(self, ticket: Ticket) -> None:
        job = self._store.job(ticket.job_id)
        try:
            self.runner.run(JobPage(job, ticket.page), self.stopping)
        except Exception as error:
            if job.is_wanted:
                trace = None if isinstance(error, OSError) else error
                log("page_put_back", logging.ERROR, trace, job=job.id, page=ticket.page, cause=str(error))


class PageJob(Job):
    shift: Shift

    def perform(self) -> None:
        """Only the id is used: nothing in Redis can name code to run."""
        self.shift.run(Ticket.parse(self.id))


class PageWorker(SimpleWorker):
    """Stays in one process, so Tesseract stays warm, and looks up from the queue every second."""

    connection_timeout = SOCKET_SECONDS

    def __init__(self, name: str, shift: Shift) -> None:
        self._shift = shift
        super().__init__(
            shift.queue.lanes,
            name=name,
            connection=shift.queue.redis,
            serializer=JSONSerializer,
            job_class=PageJob,
            worker_ttl=1,
        )

    def dequeue_job_and_maintain_ttl(self, *_: Any, **__: Any) -> tuple[Job, Queue] | None:
        self.set_state("idle")
        while not self._shift.stopping.is_set():
            self.heartbeat()
            if not self._shift.has_room():
                self._shift.stopping.wait(1)
                continue
            with suppress(DequeueTimeout):
                return Queue.dequeue_any(
                    self.queues, 1, self.connection, job_class=PageJob, serializer=JSONSerializer
                )
        return None

    def execute_job(self, job: Job, queue: Queue) -> None:
        assert isinstance(job, PageJob)
        job.shift = self._shift
        super().execute_job(job, queue)
        self._shift.queue.tell(News(Ticket.parse(job.id), let_go=True))

    def subscribe(self) -> None:
        """RQ's remote commands are not used, and their thread delays shutdown."""

    def _install_signal_handlers(self) -> None:
        """Installs none: RQ's would abort the page at a second signal, and a group often gets two."""


def main() -> None:
    start_logging()
    name = os.environ[NAME_VARIABLE]
    settings = WorkerSettings(**json.loads(os.environ[SETTINGS_VARIABLE]))
    with ProcessPool(1, settings.page_seconds, MemoryBudget.inherited()) as pool:
        shift = Shift(name, settings, pool)
        drain_on_signals(shift.stopping)
        shift.runner.warm_up()
        complained = False
        while not shift.stopping.is_set():
            try:
                worker = PageWorker(f"{name}-{secrets.token_hex(4)}", shift)
                complained = False
                worker.work()
            except RedisError as error:
                if not complained:
                    log("redis_unreachable", logging.WARNING, cause=str(error))
                complained = True
            shift.stopping.wait(0.5)


if __name__ == "__main__":
    main()
