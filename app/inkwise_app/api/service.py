"""What the routes share."""

import asyncio
import logging
import threading
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from fastapi import Request
from redis import RedisError

from inkwise_app.api.metrics import Metrics
from inkwise_app.api.settings import ServerSettings
from inkwise_app.api.webhooks import Webhooks
from inkwise_app.http.async_pool import AsyncPool
from inkwise_workers.logs import log
from inkwise_workers.processes.task import ChildModule, Task
from inkwise_workers.queue.dispatcher import Dispatcher
from inkwise_workers.queue.page_queue import PageQueue
from inkwise_workers.settings import MEGABYTE
from inkwise_workers.store.catalog import Catalog
from inkwise_workers.store.entry import Entry
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.job_store import JobStore
from inkwise_workers.store.migration import is_older, migrate
from inkwise_workers.store.records import StoreError

if TYPE_CHECKING:
    from inkwise_app.api import probe
else:
    probe = ChildModule("inkwise_app.api.probe")

PROBE_SECONDS = 20
IDLE_SECONDS = 300  # a process that has once read a page holds both OCR engines


class Service:
    def __init__(
        self, settings: ServerSettings, store: JobStore, queue: PageQueue, stopping: threading.Event
    ) -> None:
        self.settings, self.store, self.queue = settings, store, queue
        self.stopping = stopping
        self.accepting = threading.Lock()
        self.metrics = Metrics()
        self._webhooks = Webhooks(settings, store.outbox)
        self.catalog = Catalog(store, self.metrics.count, self._webhooks.announce)
        self.dispatcher = Dispatcher(self.catalog, queue)
        # A pool for each kind of request, so that none waits for another kind.
        self._probes = AsyncPool(3, PROBE_SECONDS)
        self.downloads = AsyncPool(3, max(settings.page_seconds, PROBE_SECONDS))
        self.reviews = AsyncPool(3, max(settings.page_seconds, PROBE_SECONDS))
        gauge = self.metrics.add_gauge
        gauge("queue_depth", "Pages accepted and not finished.", lambda: self.catalog.pages_pending)
        gauge("jobs_queued", "Jobs not started.", lambda: self.catalog.count("queued"))
        gauge("jobs_running", "Jobs started and not ended.", lambda: self.catalog.count("running"))
        gauge("workers", "Living workers, on all hosts.", lambda: self.dispatcher.workers)
        gauge("webhooks_pending", "Ends of jobs not yet announced.", lambda: len(self._webhooks.pending))
        gauge("redis_up", "1 while Redis answers.", self.redis_answers)
        gauge("disk_free_bytes", "Free space in the job store.", lambda: store.free_bytes)

    @contextmanager
    def running(self) -> Iterator[None]:
        with closing(self._probes), closing(self.downloads), closing(self.reviews), self._webhooks.running():
            self._probes.preload(probe)
            self.catalog.load()
            self._webhooks.resume(self.catalog)
            janitor = threading.Thread(target=self._tidy)
            janitor.start()
            try:
                with self.dispatcher.running():
                    yield
            finally:
                self.stopping.set()
                janitor.join()

    async def count_pages(self, owner: str, upload: Path) -> int:
        return await self._probes.for_owner(owner).run(Task(probe.page_count, upload))

    async def store_words(self, owner: str, draft: StoredJob, word_lists: list[bytes]) -> None:
        is_long = sum(map(len, word_lists)) > MEGABYTE  # then it takes seconds, which no upload should wait
        pool = self.reviews if is_long else self._probes
        await pool.for_owner(owner).run(Task(probe.store_words, draft, word_lists))

    async def dictionaries_by_language(self) -> dict[str, str | None]:
        return await self._probes.run(Task(probe.dictionaries_by_language))

    def redis_answers(self) -> bool:
        try:
            return bool(self.queue.redis.ping())
        except RedisError:
            return False

    def has_room(self, for_bytes: int = 0) -> bool:
        return self.store.free_bytes - for_bytes > self.settings.min_free_mb * MEGABYTE

    def _migrate(self) -> None:
        """Migrates older jobs while requests are served, since a large store would delay the start."""
        for entry in self.catalog.entries():
            if self.stopping.is_set():
                return
            if is_older(entry.record):
                with suppress(StoreError, OSError):
                    migrate(self.store.job(entry.id))

    def _tidy(self) -> None:
        self._migrate()
        while not self.stopping.wait(1):
            for pool in (self.downloads, self.reviews):
                pool.close_idle(IDLE_SECONDS)
            for job_id in self.catalog.ended_before(datetime.now(UTC) - self.settings.keep):
                if self.stopping.is_set():
                    return
                try:
                    self.catalog.erase(job_id)
                except OSError as error:
                    log("expiry_failed", logging.ERROR, job=job_id, cause=str(error))

    async def while_unfinished(self, entry: Entry, request: Request, seconds: float) -> AsyncIterator[float]:
        """Yields the time waited, until the job ends or is erased, the client leaves, or time is up."""
        started = time.monotonic()
        while not entry.ended_at and self.catalog.get(entry.id):
            waited = time.monotonic() - started
            if waited >= seconds or await request.is_disconnected():
                return
            yield waited
            await asyncio.sleep(min(0.25, 0.01 + waited / 50))  # adds at most 2% to the wait
