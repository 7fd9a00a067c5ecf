"""Keeps a number of workers alive, and records what a dead one was doing."""

import logging
import os
import secrets
import threading
import time
from contextlib import suppress
from subprocess import DEVNULL, PIPE

from redis import RedisError

from inkwise.model.errors import OptionError
from inkwise_workers.logs import log, start_logging
from inkwise_workers.processes.admission import MemoryBudget
from inkwise_workers.processes.capacity import usable_memory, worker_count
from inkwise_workers.processes.shutdown import drain_on_signals
from inkwise_workers.processes.tied_process import describe_exit, start_module
from inkwise_workers.queue.embedded_redis import embedded_url
from inkwise_workers.queue.page_queue import News, PageQueue
from inkwise_workers.queue.pulse import Holding
from inkwise_workers.queue.worker import NAME_VARIABLE, SETTINGS_VARIABLE, STORE_VARIABLE
from inkwise_workers.settings import WorkerSettings
from inkwise_workers.store.attempts import Attempts
from inkwise_workers.store.job_store import JobStore

TICK_SECONDS = 0.1
SILENT_TICKS = 150  # counted and not timed, so that a suspended machine wakes to living workers
STARTING_TICKS = 3000  # more, before the first beat: on a busy machine, the imports alone take long


def run_workers(settings: WorkerSettings) -> None:
    """Workers alone, for an API that runs elsewhere and may start later."""
    if settings.workers == 0:
        raise OptionError("--workers: `inkwise worker` needs at least 1")
    start_logging()
    stopping = threading.Event()
    drain_on_signals(stopping)
    store = JobStore(settings.data)
    if not store.exists:
        fix = "--data must be the folder that `inkwise serve` uses"
        log("waiting_for_the_store", logging.WARNING, data=store.folder, note=fix)
    while not store.exists:
        if stopping.wait(0.25):
            return
    count = settings.workers or worker_count()
    supervisor = Supervisor(settings, store, settings.redis or embedded_url(store.folder))
    log("started", workers=count, data=store.folder)
    supervisor.run(count, stopping)


class _Child:
    def __init__(self, settings: WorkerSettings, store_id: str, budget: MemoryBudget) -> None:
        self.name = secrets.token_hex(8)
        self.holding: Holding | None = None
        self.silent_ticks = -STARTING_TICKS
        self.told_to_stop = False
        self.born = time.monotonic()
        self._unread = b""
        variables = {
            NAME_VARIABLE: self.name,
            STORE_VARIABLE: store_id,
            SETTINGS_VARIABLE: settings.model_dump_json(include=set(WorkerSettings.model_fields)),
        }
        self.process = start_module(
            "inkwise_workers.queue.worker", **budget.handed_on(variables), stdin=DEVNULL, stdout=PIPE
        )
        assert self.process.stdout
        self._beats = self.process.stdout.fileno()
        os.set_blocking(self._beats, False)

    def listen(self) -> None:
        self.silent_ticks += 1
        with suppress(BlockingIOError):
            *lines, self._unread = (self._unread + os.read(self._beats, 1 << 16)).split(b"\n")
            if lines:
                self.holding, self.silent_ticks = Holding.parse(lines[-1]), 0


class Supervisor:
    def __init__(self, settings: WorkerSettings, store: JobStore, redis_url: str) -> None:
        self._settings = settings.model_copy(update={"data": store.folder, "redis": redis_url})
        self._store, self._queue = store, PageQueue(redis_url, store.id)

    def run(self, count: int, stopping: threading.Event, reserved: int = 0) -> None:
        """Runs the workers until `stopping` is set and each has finished its page.

        The workers share the memory, but for `reserved` bytes.
        """
        budget = MemoryBudget.for_processes(count, usable_memory() - reserved)
        children: list[_Child] = []
        next_birth = 0.0
        while children or not stopping.is_set():
            if len(children) < count and not stopping.is_set() and time.monotonic() >= next_birth:
                try:
                    children.append(_Child(self._settings, self._store.id, budget))
                    continue
                except OSError as error:
                    log("worker_not_started", logging.ERROR, cause=str(error))
                    next_birth = time.monotonic() + 5
            time.sleep(TICK_SECONDS)
            for child in list(children):
                if stopping.is_set() and not child.told_to_stop:
                    child.told_to_stop = True
                    child.process.terminate()
                if cause := _cause_of_death(child):
                    children.remove(child)
                    self._bury(child, cause)
                    next_birth = child.born + 1  # one that can't start must not spin

    def _bury(self, child: _Child, cause: str) -> None:
        child.process.close()
        if child.holding or not child.told_to_stop:
            log("worker_died", logging.WARNING, pid=child.process.pid, cause=cause)
        if holding := child.holding:
            with suppress(OSError):
                job = self._store.job(holding.ticket.job_id)
                Attempts(job, holding.ticket.page).record_death(holding.attempt, cause)
        with suppress(RedisError):
            self._queue.leave(child.name)
            if holding:
                self._queue.tell(News(holding.ticket, let_go=True))


def _cause_of_death(child: _Child) -> str | None:
    status = child.process.poll()
    child.listen()
    if status is not None:
        return f"the worker {describe_exit(status)}"
    return "the worker hung" if child.silent_ticks > SILENT_TICKS else None
