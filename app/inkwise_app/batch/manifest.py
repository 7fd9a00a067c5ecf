"""manifest.json: what a batch holds, and what each file was made from. Its paths are relative to it."""

import json
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import BaseModel, Field, ValidationError

from inkwise.model.errors import InputError
from inkwise.options import Options, TextFormat
from inkwise_app.batch.digests import fingerprint
from inkwise_app.delivery.documents import has_documents

MANIFEST_VERSION = 1
MANIFEST, SUMMARY, CHECKSUMS = "manifest.json", "summary.csv", "checksum.md5"

Status = Literal["pending", "done", "failed"]


class Entry(BaseModel, frozen=True):
    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)


class Settings(Entry, frozen=True):
    options: Options
    uniform: bool = False
    site_words: str = Field(default="", description="A fingerprint of the lists in INKWISE_DICTIONARIES.")

    @property
    def has_documents(self) -> bool:
        return has_documents(self.options)

    @property
    def key(self) -> str:
        """Covers what shapes a page, and stays the same when a later version adds an option."""
        options = self.options.model_dump(exclude_defaults=True, exclude={"allow_incomplete", "pdf_image"})
        return fingerprint(options, self.uniform, self.site_words)


class PageEntry(Entry, frozen=True):
    name: str = Field(description="The path of the page's files, without their suffix.")
    source: str = Field(description="The scan's path under the folder that was named.")
    page: int = 1
    page_count: int = Field(default=1, description="Of the scan's file.")
    status: Status = "pending"
    error: str | None = None
    score: float | None = None
    flags: tuple[str, ...] = ()
    recipe: str | None = None
    seconds: float | None = None
    override: str | None = Field(default=None, description="The plan that an operator chose.")

    image: str
    report: str
    texts: dict[TextFormat, str] = {}
    document: str | None = None
    md5: dict[str, str] = Field(default={}, description="Of each file that was written for the page.")

    master: str = Field(description="The scan's absolute path.")
    group: str = Field(description="The file or the folder that is the page's document.")
    sha256: str | None = Field(default=None, description="Of the scan.")
    stamp: str | None = Field(default=None, description="The scan's size and times when it was read.")
    settings: str
    prefer: str | None = Field(default=None, description="The recipe that --uniform chose.")
    is_transient: bool = Field(default=False, description="The failure may pass by itself.")

    @property
    def files(self) -> list[str]:
        return [self.report, *self.texts.values(), self.image]

    @property
    def label(self) -> str:
        return self.source if self.page_count == 1 else f"{self.source}, page {self.page}"

    def failed(self, error: str, is_transient: bool = False) -> Self:
        no_result: dict[str, Any] = {"md5": {}, "score": None, "flags": (), "recipe": None, "seconds": None}
        return self.but(status="failed", error=error, is_transient=is_transient, **no_result)


class DocumentEntry(Entry, frozen=True):
    file: str
    status: Literal["done", "failed"]
    pages: int = Field(description="How many are in the file.")
    pages_missing: int = 0
    error: str | None = None
    md5: str | None = None
    made_from: str = Field(default="", description="A fingerprint of its pages.")


class Manifest(Entry, frozen=True):
    kind: Literal["inkwise-batch"] = "inkwise-batch"
    version: int = MANIFEST_VERSION
    folder: str = Field(default="", description="Where the batch was made.")
    pages: tuple[PageEntry, ...] = ()
    documents: tuple[DocumentEntry, ...] = ()
    skipped: tuple[str, ...] = Field(default=(), description="Files that are no scans.")
    settings: dict[str, Settings] = {}

    def encode(self, indent: int | None = 1) -> bytes:
        # A byte of a file name that is not UTF-8 becomes a \udcXX escape, which loads as that byte again.
        text = json.dumps(self.model_dump(), indent=indent, ensure_ascii=False)
        return text.encode(errors="backslashreplace") + b"\n"


def load_manifest(path: Path) -> Manifest | None:
    """None if it is missing or damaged, so that the batch can be made again."""
    try:
        fields = json.loads(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return None
    if not isinstance(fields, dict) or fields.get("kind") != Manifest().kind:
        raise InputError(f"{path} is not Inkwise's: move it away, or name another folder")
    if isinstance(fields.get("version"), int) and fields["version"] > MANIFEST_VERSION:
        raise InputError(f"{path} was written by a newer Inkwise: upgrade to open it")
    try:
        return Manifest.model_validate(fields)
    except ValidationError:
        return None
