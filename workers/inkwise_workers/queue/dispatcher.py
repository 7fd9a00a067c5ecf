"""Feeds Redis from the store, a few pages of each job at a time, and queues again whatever gets lost."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from queue import Empty, SimpleQueue

from redis import RedisError

from inkwise_workers.logs import log
from inkwise_workers.queue.page_queue import News, PageQueue, Ticket
from inkwise_workers.store.attempts import MAX_DEATHS
from inkwise_workers.store.catalog import Catalog
from inkwise_workers.store.entry import Entry
from inkwise_workers.store.records import StoreError

RECONCILE_SECONDS = 1.0
SPARE_PAGES_PER_JOB = 2  # beyond one for each worker, so that no worker waits for the dispatcher
SPARE_PAGES = 32  # of all jobs together; the others wait in the store
LONGEST_REST_SECONDS = 30


class Dispatcher:
    def __init__(self, catalog: Catalog, queue: PageQueue) -> None:
        self.workers = 0
        self._catalog, self._queue = catalog, queue
        self._inbox: SimpleQueue[News | None] = SimpleQueue()
        self._sent: set[Ticket] = set()
        self._missing: set[Ticket] = set()
        self._returns: dict[Ticket, int] = {}  # how often a worker gave each back unfinished
        self._resting: dict[Ticket, float] = {}  # until when
        self._connected: bool | None = None
        self._reconciled_at = 0.0

    def wake(self) -> None:
        self._inbox.put(None)

    @contextmanager
    def running(self) -> Iterator[None]:
        done = threading.Event()
        threads = [threading.Thread(target=loop, args=[done]) for loop in (self._listen, self._dispatch)]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            done.set()
            self.wake()
            for thread in threads:
                thread.join()

    def _listen(self, done: threading.Event) -> None:
        while not done.is_set():
            with suppress(RedisError, ValueError, TypeError):
                for news in self._queue.listen():
                    if done.is_set():
                        return
                    if news:
                        self._inbox.put(news)
            done.wait(0.2)

    def _dispatch(self, done: threading.Event) -> None:
        while not done.is_set():
            try:
                self._step()
            except RedisError as error:
                if self._connected is not False:
                    log("redis_unreachable", logging.WARNING, cause=str(error))
                self._connected, self.workers = False, 0
            except Exception as error:  # the store may be away for a while; this thread must outlast that
                log("dispatch_failed", logging.ERROR, error)
                done.wait(RECONCILE_SECONDS)

    def _step(self) -> None:
        with suppress(Empty):
            if news := self._inbox.get(timeout=RECONCILE_SECONDS / 4):
                self._hear(news)
        if time.monotonic() - self._reconciled_at >= RECONCILE_SECONDS:
            self._reconciled_at = time.monotonic()
            self._reconcile()
        if self._connected:
            self._top_up()

    def _hear(self, news: News) -> None:
        self._refresh(news.ticket.job_id)
        if news.let_go:
            self._sent.discard(news.ticket)
            self._take_back(news.ticket)

    def _take_back(self, ticket: Ticket) -> None:
        """Queues an unfinished page again. One that keeps coming back waits ever longer first."""
        if not self._waiting_for(ticket):
            return
        returns = self._returns[ticket] = self._returns.get(ticket, 0) + 1
        if returns < MAX_DEATHS:
            self._send_again(ticket)
        else:
            self._resting[ticket] = time.monotonic() + min(2 ** (returns - MAX_DEATHS), LONGEST_REST_SECONDS)

    def _refresh(self, job_id: str) -> None:
        if entry := self._catalog.get(job_id):
            try:
                self._catalog.refresh(entry)
            except (OSError, StoreError) as error:  # one job's trouble must not hold up the others
                log("job_unreadable", logging.ERROR, job=job_id, cause=str(error))

    def _reconcile(self) -> None:
        for job_id in {ticket.job_id for ticket in self._sent}:
            self._refresh(job_id)
        census = self._queue.census()
        if self._connected is False:
            log("redis_reachable")
        self._connected, self.workers = True, census.workers
        self._sent = {ticket for ticket in self._sent | census.tickets if self._waiting_for(ticket)}
        self._returns = {
            ticket: count for ticket, count in self._returns.items() if self._waiting_for(ticket)
        }
        self._resting = {ticket: until for ticket, until in self._resting.items() if until > time.monotonic()}
        # A page is in neither place for a moment as a worker takes it, so it must be missed twice.
        missing = self._sent - census.tickets
        lost, self._missing = missing & self._missing, missing - self._missing
        for ticket in sorted(lost, key=lambda ticket: -ticket.page):
            self._send_again(ticket)

    def _send_again(self, ticket: Ticket) -> None:
        if entry := self._waiting_for(ticket):
            self._queue.send(ticket, entry.record.urgent, at_front=True)
            self._sent.add(ticket)

    def _waiting_for(self, ticket: Ticket) -> Entry | None:
        entry = self._catalog.get(ticket.job_id)
        tracker = entry.tracker if entry else None
        return entry if tracker and ticket.page in tracker.remaining else None

    def _top_up(self) -> None:
        for entry in self._catalog.unfinished():  # urgent jobs stand first
            if not entry.record.urgent and len(self._sent) >= 2 * self.workers + SPARE_PAGES:
                return
            for ticket in self._next_tickets(entry):
                if ticket not in self._sent:
                    self._queue.send(ticket, entry.record.urgent)
                    self._sent.add(ticket)
                    self._catalog.end_turn(entry)

    def _next_tickets(self, entry: Entry) -> list[Ticket]:
        if (tracker := entry.tracker) is None:
            return []
        with tracker.lock:
            tickets = (Ticket(entry.id, page) for page in tracker.remaining)
            awake = (ticket for ticket in tickets if ticket not in self._resting)
            return list(islice(awake, self.workers + SPARE_PAGES_PER_JOB))
