"""The store's top folder: jobs come in, are found, and are erased."""

import fcntl
import logging
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path

from inkwise.formats.atomic import sync_folder
from inkwise.model.errors import InkwiseError
from inkwise_workers.logs import log
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.outbox import Outbox
from inkwise_workers.store.records import (
    STORE_VERSION,
    DamagedRecord,
    Inputs,
    JobRecord,
    StoreIdentity,
    is_disk_full,
)

_JOB_ID = re.compile("[0-9a-f]{32}")


class JobStore:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.expanduser().resolve()
        self._record = self.folder / "store.json"
        self._incoming, self._jobs, self._erased = (self.folder / n for n in ("incoming", "jobs", "erased"))
        self.outbox = Outbox(self.folder)

    @property
    def exists(self) -> bool:
        return self._record.exists()

    @cached_property
    def id(self) -> str:
        return StoreIdentity.read(self._record).id

    @property
    def free_bytes(self) -> int:
        return shutil.disk_usage(self.folder).free

    @contextmanager
    def owned(self) -> Iterator[None]:
        """Become the store's one API, creating the store if need be. The lock ends with the process."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            lock = (self.folder / "serve.lock").open("a")
        except OSError as error:
            raise InkwiseError(f"can't keep jobs in {self.folder}: {error.strerror}; change --data") from None
        with lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InkwiseError(
                    f"another `inkwise serve` is already using {self.folder}: stop it, or change --data"
                ) from None
            self._prepare()
            yield

    def _prepare(self) -> None:
        if not self.exists and any(path.exists() for path in (self._incoming, self._jobs, self._erased)):
            raise InkwiseError(f"{self.folder} holds other files and is no job store: change --data")
        self._renew_identity()
        for folder in (self._incoming, self._jobs, self._erased):
            folder.mkdir(exist_ok=True)
        for leftover in [*self._incoming.iterdir(), *self._erased.iterdir()]:
            shutil.rmtree(leftover, ignore_errors=True)

    def _renew_identity(self) -> None:
        """Refuses a newer store untouched, and raises an older one's version."""
        try:
            identity = StoreIdentity.read(self._record)
            if identity.version < STORE_VERSION:
                StoreIdentity(id=identity.id).write(self._record)
        except (FileNotFoundError, DamagedRecord):
            if self.exists:
                log("store_identity_rebuilt", logging.WARNING, note="restart every `inkwise worker`")
            StoreIdentity(id=secrets.token_hex(8)).write(self._record)  # it only names the queues

    def job(self, job_id: str) -> StoredJob:
        return StoredJob(self._jobs / job_id)

    def jobs(self) -> Iterator[StoredJob]:
        return (StoredJob(folder) for folder in self._jobs.iterdir() if _JOB_ID.fullmatch(folder.name))

    def new_draft(self) -> StoredJob:
        """A job that nobody can see until it is accepted."""
        return StoredJob.create(self._incoming / secrets.token_hex(16))

    def accept(self, draft: StoredJob, record: JobRecord, inputs: Inputs) -> StoredJob:
        draft.describe(record, inputs)
        job = self.job(draft.id)
        draft.folder.rename(job.folder)
        sync_folder(self._jobs)
        return job

    def erase(self, job: StoredJob) -> None:
        """Renames the job away and deletes it. No writer creates a job's folder, so it can't come back."""
        tombstone = self._erased / job.id
        with suppress(FileNotFoundError):
            try:
                job.folder.rename(tombstone)
            except OSError as error:
                if not is_disk_full(error):
                    raise
                shutil.rmtree(job.folder / "inputs", ignore_errors=True)  # even a rename may need a block
                job.folder.rename(tombstone)
            sync_folder(self._jobs)
            shutil.rmtree(tombstone, ignore_errors=True)
