"""The batch's own record, and manifest.json, which is the copy for whoever takes delivery."""

import json
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, Field, ValidationError

from inkwise.model.errors import InputError
from inkwise_app.batch.entries import DocumentEntry, PageEntry
from inkwise_app.batch.settings import Settings

BATCH_VERSION = 2
MANIFEST, SUMMARY, CHECKSUMS = "manifest.json", "summary.csv", "checksum.md5"
RECORD, JOURNAL, WITHDRAWN = "record.json", "journal.jsonl", "withdrawn-manifest"  # in the hidden folder


class Manifest(BaseModel, frozen=True):
    kind: Literal["inkwise-batch"] = "inkwise-batch"
    version: int = BATCH_VERSION
    folder: str = Field(default="", description="Where the batch was made.")
    pages: tuple[PageEntry, ...] = ()
    documents: tuple[DocumentEntry, ...] = ()
    skipped: tuple[str, ...] = Field(default=(), description="Files that are no scans.")
    settings: dict[str, Settings] = {}

    def encode(self, indent: int | None = 1) -> bytes:
        # A byte of a file name that is not UTF-8 becomes a \udcXX escape, which loads as that byte again.
        text = json.dumps(self.model_dump(), indent=indent, ensure_ascii=False)
        return text.encode(errors="backslashreplace") + b"\n"


class BatchRecord(Manifest, frozen=True):
    """A line of the journal is one too, with only what has changed."""

    earlier_pages: tuple[PageEntry, ...] = Field(
        default=(), description="Delivered pages whose scans have failed since. They may count again."
    )

    @property
    def manifest(self) -> Manifest:
        """A document is listed from the first time that it is made, or refused."""
        wanted = {file for page in self.pages for file in page.documents}
        documents = [d for d in self.documents if d.file in wanted and (d.md5 or d.status != "pending")]
        fields = {name: getattr(self, name) for name in Manifest.model_fields}
        return Manifest(**fields | {"documents": tuple(documents)})


def load_record(folder: Path, state: Path) -> BatchRecord | None:
    """Version 1 had only the manifest, which also stands in for a record that is lost or damaged."""
    published = read_fields(folder / MANIFEST)  # first, as someone else's must not be overwritten
    return _valid(read_fields(state / RECORD)) or _valid(published) or _valid(read_fields(state / WITHDRAWN))


def load_journal(state: Path) -> list[BatchRecord]:
    """A kill may have cut a line short."""
    try:
        lines = (state / JOURNAL).read_bytes().split(b"\n")
    except FileNotFoundError:
        return []
    return [record for line in lines if (record := _valid(_parsed(line, state / JOURNAL)))]


def read_fields(path: Path) -> dict[str, Any] | None:
    """None if it is missing or damaged. Raises if it is not ours to replace."""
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


def _valid(fields: dict[str, Any] | None) -> BatchRecord | None:
    try:
        return BatchRecord.model_validate(fields)
    except ValidationError:
        return None
