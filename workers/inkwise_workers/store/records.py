"""What the store holds, and how a record is written and read."""

import errno
import json
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import AwareDatetime, BaseModel, Field

from inkwise.formats.atomic import write_atomic
from inkwise.model.errors import InkwiseError
from inkwise_workers.store.verdict import Verdict

STORE_VERSION = 1

EndStatus = Literal["done", "failed", "cancelled"]


class StoreError(InkwiseError):
    """A record that is damaged, or that a later version wrote."""


def is_disk_full(error: OSError) -> bool:
    return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class StoredRecord(BaseModel, frozen=True):
    version: int = STORE_VERSION
    at: AwareDatetime = Field(default_factory=lambda: datetime.now(UTC))

    def write(self, path: Path) -> None:
        write_atomic(path, self.model_dump_json().encode())

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            fields = json.loads(path.read_bytes())
            if (version := fields["version"]) > STORE_VERSION:
                raise StoreError(f"{path.name} has format {version}, which is newer: upgrade Inkwise")
            return cls.model_validate(fields)
        except (ValueError, KeyError, TypeError):
            raise StoreError(f"{path.name} in the job store is damaged") from None


class StoreIdentity(StoredRecord, frozen=True):
    id: str


class JobRecord(StoredRecord, frozen=True):
    owner: str
    name: str
    pages_total: int
    reference: str | None = None
    urgent: bool = False  # its sender is waiting on the line: it goes first, and is erased once answered
    idempotency_key: str | None = None
    fingerprint: str = ""  # of the request, to tell a resend from another use of the key


class InputFile(BaseModel, frozen=True):
    name: str
    pages: int = 1
    refusal: str | None = None


class Inputs(StoredRecord, frozen=True):
    options: dict[str, Any]
    files: tuple[InputFile, ...]


class Attempt(StoredRecord, frozen=True):
    worker: str


class Death(StoredRecord, frozen=True):
    cause: str


class PageOutcome(StoredRecord, frozen=True):
    error: str | None = None
    score: float | None = None
    flags: tuple[str, ...] = ()
    seconds: float = 0


class OverrideOutcome(PageOutcome, frozen=True):
    cleared: bool = False  # the search's result counts again


class VerdictRecord(StoredRecord, frozen=True):
    verdict: Verdict


class End(StoredRecord, frozen=True):
    status: EndStatus
    pages_done: int
    pages_failed: int
    error: str | None = None
