"""The batch's own record, and manifest.json, which is the copy for whoever takes delivery."""

import json
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, Field

from inkwise.model.errors import InputError
from inkwise_app.batch.entries import Decision, DocumentEntry, Leftover, PageEntry
from inkwise_app.batch.migration import migrated_fields
from inkwise_app.batch.settings import UNKNOWN_SETTINGS, Settings

BATCH_VERSION = 3
MANIFEST, SUMMARY, CHECKSUMS = "manifest.json", "summary.csv", "checksum.md5"
RECORD, JOURNAL, WITHDRAWN = "record.json", "journal.jsonl", "withdrawn-manifest"  # in the hidden folder

_Record = TypeVar("_Record", bound="BatchRecord")


class Manifest(BaseModel, frozen=True):
    kind: Literal["inkwise-batch"] = "inkwise-batch"
    version: int = BATCH_VERSION
    folder: str = Field(default="", description="Where the batch was made.")
    pages: tuple[PageEntry, ...] = ()
    documents: tuple[DocumentEntry, ...] = ()
    skipped: tuple[str, ...] = Field(default=(), description="Files that are no scans.")
    set_aside: tuple[Decision, ...] = Field(default=(), description="Kept, though no page has them now.")
    leftovers: tuple[Leftover, ...] = ()
    settings: dict[str, Settings] = {}

    def encode(self, indent: int | None = 1) -> bytes:
        # A byte of a file name that is not UTF-8 becomes a \udcXX escape, which loads as that byte again.
        text = json.dumps(self.model_dump(), indent=indent, ensure_ascii=False)
        return text.encode(errors="backslashreplace") + b"\n"


class BatchRecord(Manifest, frozen=True):
    earlier_pages: tuple[PageEntry, ...] = Field(
        default=(), description="Delivered pages whose scans have failed since. They may count again."
    )

    @property
    def manifest(self) -> Manifest:
        """The published part of the record. A document is listed once it has been made or refused."""
        wanted = {file for page in self.pages for file in page.documents}
        documents = [d for d in self.documents if d.file in wanted and (d.md5 or d.status == "failed")]
        fields = {name: getattr(self, name) for name in Manifest.model_fields}
        set_aside = tuple(decision for decision in self.set_aside if not decision.is_collected)
        return Manifest(**fields | {"documents": tuple(documents), "set_aside": set_aside})


class Change(BatchRecord, frozen=True):
    """A line of the journal."""

    retracted: tuple[Decision, ...] = ()
    forgotten: tuple[PageEntry, ...] = ()


def load_record(folder: Path, state: Path) -> BatchRecord | None:
    """The batch's record. The manifest stands in for one that is missing or damaged."""
    published = read_fields(folder / MANIFEST)  # first, as someone else's must not be overwritten
    record = (
        _valid(read_fields(state / RECORD), BatchRecord)
        or _valid(published, BatchRecord)
        or _valid(read_fields(state / WITHDRAWN), BatchRecord)
    )
    return record and _with_known_settings(record)


def _with_known_settings(record: BatchRecord) -> BatchRecord:
    """Repairs damaged settings keys by the closest match. A page with none counts as out of date."""
    named = {page.settings for page in (*record.pages, *record.earlier_pages)}
    if named <= record.settings.keys():
        return record
    settings = {each.key: each for each in record.settings.values()} | record.settings
    keys = {key: next(iter(get_close_matches(key, settings, 1, 0.8)), key) for key in named}
    settings |= {key: UNKNOWN_SETTINGS for key in keys.values() if key not in settings}
    mended = {
        field: tuple(page.but(settings=keys[page.settings]) for page in getattr(record, field))
        for field in ("pages", "earlier_pages")
    }
    return record.model_copy(update={"settings": settings, **mended})


def load_journal(state: Path) -> list[Change]:
    """The journal's changes, without any line that a kill cut short."""
    try:
        lines = (state / JOURNAL).read_bytes().split(b"\n")
    except FileNotFoundError:
        return []
    return [record for line in lines if (record := _valid(_parsed(line, state / JOURNAL), Change))]


def read_fields(path: Path) -> dict[str, Any] | None:
    """A record's JSON, or None if it is missing or damaged. Raises if it is foreign or newer."""
    try:
        return _parsed(path.read_bytes(), path)
    except (FileNotFoundError, NotADirectoryError):
        return None


def _parsed(content: bytes, path: Path) -> dict[str, Any] | None:
    try:
        fields = json.loads(content)
    except ValueError:
        return None
    if not isinstance(fields, dict) or fields.get("kind") != Manifest().kind:
        if path.name != MANIFEST:
            return None
        raise InputError(f"{path} is not Inkwise's: move it away, or name another folder")
    if isinstance(fields.get("version"), int) and fields["version"] > BATCH_VERSION:
        raise InputError(f"{path} was written by a newer Inkwise: upgrade to open it")
    return fields


def _valid(fields: dict[str, Any] | None, model: type[_Record]) -> _Record | None:
    try:
        return model.model_validate(migrated_fields(fields)) if fields else None
    except (ValueError, KeyError, TypeError, AttributeError):  # it is damaged
        return None
