"""Announces the end of each job to its owner's URL, from the store's outbox, on a thread of its own."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from hashlib import sha256

import anyio
from anyio.from_thread import start_blocking_portal

from inkwise_app.api.schemas import Job, JobEvent
from inkwise_app.api.settings import ServerSettings
from inkwise_app.api.webhook_receiver import Receiver, Refusal
from inkwise_workers.logs import log
from inkwise_workers.store.catalog import Catalog
from inkwise_workers.store.entry import Entry
from inkwise_workers.store.outbox import Outbox
from inkwise_workers.store.records import Announcement, StoreError

PATIENCE = timedelta(days=1)


class Webhooks:
    def __init__(self, settings: ServerSettings, outbox: Outbox) -> None:
        self.pending: set[str] = set()  # job ids
        self._settings, self._outbox = settings, outbox
        self._receivers = {url: Receiver(url, settings.webhook_secret) for url in settings.webhooks.values()}

    @contextmanager
    def running(self) -> Iterator[None]:
        """Runs the sending thread. A stop waits for no receiver: what is unsent stays in the outbox."""
        self._outbox.clear_partial_files()
        with start_blocking_portal() as self._portal:
            try:
                yield
            finally:
                self._portal.call(self._portal.stop, True)

    def announce(self, entry: Entry) -> None:
        """Stores and sends a job's end. If it can't be stored, it is sent and the OSError is raised."""
        if entry.record.urgent or not entry.ended_at or not self._settings.webhook_of(entry.record.owner):
            return
        job = Job.of(entry, self._settings.keep)
        event = JobEvent.model_validate(
            {"type": f"job.{job.status}", "timestamp": entry.ended_at, "data": job}
        )
        announcement = Announcement(job_id=entry.id, owner=entry.record.owner, body=event.model_dump_json())
        try:
            self._outbox.put(announcement)
        finally:
            self._start(announcement)

    def resume(self, catalog: Catalog) -> None:
        """Send what an earlier run left. A damaged message is made again from its job."""
        for job_id in self._outbox.job_ids():
            try:
                self._start(self._outbox.read(job_id))
            except FileNotFoundError:  # delivered just now
                pass
            except (StoreError, OSError) as error:
                self._outbox.remove(job_id)
                if entry := catalog.get(job_id):
                    with suppress(OSError):
                        self.announce(entry)
                else:
                    log("webhook_given_up", logging.ERROR, job=job_id, cause=str(error))

    def _start(self, announcement: Announcement) -> None:
        if announcement.job_id not in self.pending:
            self.pending.add(announcement.job_id)
            self._portal.start_task_soon(self._deliver, announcement)

    async def _deliver(self, announcement: Announcement) -> None:
        about = {"job": announcement.job_id, "owner": announcement.owner}
        if announcement.not_before and announcement.postponed_by == self._receiver_id(announcement):
            await anyio.sleep(max(0, (announcement.not_before - datetime.now(UTC)).total_seconds()))
        while refusal := await self._try(announcement):
            age = datetime.now(UTC) - announcement.at
            if refusal.is_final or age > PATIENCE or refusal.retry_after > PATIENCE.total_seconds():
                log("webhook_given_up", logging.ERROR, None, **about, cause=refusal.cause)
                break
            if refusal.retry_after:
                await anyio.to_thread.run_sync(self._postpone, announcement, refusal.retry_after)
            pause = refusal.pause(age.total_seconds())
            log("webhook_failed", logging.WARNING, None, **about, cause=refusal.cause, retry_in=round(pause))
            await anyio.sleep(pause)
        else:
            log("webhook_delivered", logging.INFO, None, **about)
        await anyio.to_thread.run_sync(self._outbox.remove, announcement.job_id)
        self.pending.discard(announcement.job_id)

    def _postpone(self, announcement: Announcement, seconds: float) -> None:
        """Stores the pause that the receiver asked for, so that a restart doesn't cut it short."""
        not_before = datetime.now(UTC) + timedelta(seconds=seconds)
        pause = {"not_before": not_before, "postponed_by": self._receiver_id(announcement)}
        with suppress(OSError):
            self._outbox.put(announcement.model_copy(update=pause))

    def _receiver_id(self, announcement: Announcement) -> str:
        return sha256((self._settings.webhook_of(announcement.owner) or "").encode()).hexdigest()

    async def _try(self, announcement: Announcement) -> Refusal | None:
        """One try, at the URL that is set now, so that an operator can correct it and lose nothing."""
        if not (url := self._settings.webhook_of(announcement.owner)):
            return Refusal("INKWISE_WEBHOOKS no longer has a URL for this name")
        try:
            return await self._receivers[url].post(announcement)
        except Exception as error:  # nobody awaits this task, so it would end unheard
            log("bug", logging.ERROR, error, job=announcement.job_id)
            return Refusal("internal error")
