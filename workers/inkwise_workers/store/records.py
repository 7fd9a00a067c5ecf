"""What the store holds, and how a record is written and read."""

import errno
import json
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import AwareDatetime, BaseModel, Field

from inkwise.formats.atomic import write_atomic
from inkwise.model.edits import Edits
from inkwise.model.errors import InkwiseError
from inkwise.model.report import Report
from inkwise.model.sampling import DpiGuess

STORE_VERSION = 3

MAX_NOTE_LENGTH = 500
EndStatus = Literal["done", "failed", "cancelled"]


class StoreError(InkwiseError):
    """A record that is damaged, or that a later version wrote."""


class DamagedRecord(StoreError):
    def __init__(self, path: Path) -> None:
        super().__init__(f"{path.name} in the job store is damaged")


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
        except (ValueError, KeyError, TypeError, IsADirectoryError):
            raise DamagedRecord(path) from None


class StoreIdentity(StoredRecord, frozen=True):
    id: str


class JobRecord(StoredRecord, frozen=True):
    owner: str
    name: str
    pages_total: int
    title: str | None = None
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
    has_word_list: bool = False  # in words.json; else any words are among the options


class SpareCopy(StoredRecord, frozen=True):
    """A copy of the two records that can't be derived again, and that every page needs."""

    record: JobRecord
    inputs: Inputs


class ChosenLanguage(StoredRecord, frozen=True):
    lang: str


class DpiGuesses(StoredRecord, frozen=True):
    guesses: tuple[DpiGuess, ...]


class WordList(StoredRecord, frozen=True):
    words: tuple[str, ...]


class Attempt(StoredRecord, frozen=True):
    worker: str


class Death(StoredRecord, frozen=True):
    cause: str


class PageOutcome(StoredRecord, frozen=True):
    error: str | None = None
    score: float | None = None
    flags: tuple[str, ...] = ()
    barcode: str | None = None  # the text of its topmost one
    seconds: float = 0

    @classmethod
    def of(cls, report: Report, seconds: float = 0) -> Self:
        return cls(score=report.score, flags=report.flags, barcode=report.barcode, seconds=seconds)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The outcome of a split scan, which is as good as its worse part."""
        return cls(
            error=next((part.error for part in parts if part.error), None),
            score=min((part.score for part in parts if part.score is not None), default=None),
            flags=tuple(dict.fromkeys(flag for part in parts for flag in part.flags)),
            seconds=sum(part.seconds for part in parts),
        )


class OverrideOutcome(PageOutcome, frozen=True):
    cleared: bool = False  # the search's result counts again
    plan: str | None = None  # from which, with the edits, a damaged report is made again
    edits: Edits | None = None

    @classmethod
    def of(cls, report: Report, seconds: float = 0) -> Self:
        plan = report.recipe if report.override else None
        return cls(score=report.score, flags=report.flags, plan=plan, edits=report.edits)


class Checksums(StoredRecord, frozen=True):
    sha256: dict[str, str]  # by file name


class Verdict(BaseModel, frozen=True, extra="forbid", str_strip_whitespace=True):
    status: Literal["checked", "rescan"] = Field(description="The page is fine, or must be scanned again.")
    note: str = Field(default="", max_length=MAX_NOTE_LENGTH, description="The operator's own words.")


class VerdictRecord(StoredRecord, frozen=True):
    verdict: Verdict


class End(StoredRecord, frozen=True):
    status: EndStatus
    pages_done: int
    pages_failed: int
    error: str | None = None


class Announcement(StoredRecord, frozen=True):
    job_id: str
    owner: str
    body: str  # the webhook's JSON, the same at every try
    not_before: AwareDatetime | None = None  # by a receiver's Retry-After
    postponed_by: str | None = None  # the SHA-256 of that receiver's URL, which may hold a token
