"""Sees one queued page through to an outcome."""

import logging
import secrets
import threading
import time
from contextlib import suppress
from typing import TYPE_CHECKING

from inkwise.model.errors import InkwiseError
from inkwise_workers.logs import log
from inkwise_workers.processes.page_process import PageBug, PageCrash
from inkwise_workers.processes.pool import ProcessPool
from inkwise_workers.processes.task import ChildModule, Task
from inkwise_workers.processes.time_limit import PageTimeout
from inkwise_workers.queue.page_queue import Ticket
from inkwise_workers.queue.pulse import Holding, Pulse
from inkwise_workers.store.attempts import Attempts
from inkwise_workers.store.page import JobPage
from inkwise_workers.store.records import StoreError, is_disk_full

if TYPE_CHECKING:
    from inkwise_workers.queue import page_task
else:
    page_task = ChildModule("inkwise_workers.queue.page_task")


class PageRunner:
    def __init__(self, pool: ProcessPool, pulse: Pulse) -> None:
        self._pool, self._pulse = pool, pulse

    def warm_up(self) -> None:
        with suppress(InkwiseError):  # each page will fail with the cause
            self._pool.preload(page_task)

    def run(self, page: JobPage, stopping: threading.Event) -> None:
        """Tries the page until it has an outcome. An OSError from the store leaves it unfinished."""
        if page.is_finished or not page.job.is_wanted:
            return
        attempts = Attempts(page.job, page.number)
        while page.job.is_wanted and not page.is_finished:
            if reason := attempts.reason_to_give_up():
                page.fail(reason)
            else:
                self._attempt(page, attempts)
            if stopping.is_set():
                break
        if page.is_finished:
            _log_outcome(page)

    def _attempt(self, page: JobPage, attempts: Attempts) -> None:
        token, started = secrets.token_hex(8), time.monotonic()
        attempts.begin(token)
        self._pulse.hold(Holding(Ticket(page.job.id, page.number), token))
        try:
            self._pool.run(Task(page_task.binarize_stored_page, page), watch=lambda: self._watch(page))
        except (PageCrash, PageTimeout, OSError) as error:
            if isinstance(error, OSError) and is_disk_full(error):
                attempts.withdraw(token)
                raise
            if page.job.is_wanted:
                log("attempt_died", logging.WARNING, job=page.job.id, page=page.number, cause=str(error))
                attempts.record_death(token, str(error))
        except InkwiseError as error:
            if isinstance(error, PageBug):
                log("bug", logging.ERROR, error, job=page.job.id, page=page.number)
            page.fail(str(error), round(time.monotonic() - started, 3))
        finally:
            self._pulse.hold(None)

    def _watch(self, page: JobPage) -> None:
        self._pulse.renew()
        if not page.job.is_wanted:
            raise PageCrash("the job was cancelled or erased")


def _log_outcome(page: JobPage) -> None:
    outcome, reference = page.outcome(), None
    with suppress(StoreError):
        reference = page.job.record.reference
    log(
        "page",
        job=page.job.id,
        page=page.number,
        source=page.name,
        reference=reference,
        status="failed" if outcome.error else "done",
        seconds=outcome.seconds,
        score=outcome.score,
        flags=outcome.flags,
        cause=outcome.error,
    )
