"""What a batch records of each page and each document. Paths are relative to the output folder."""

from typing import Any, Literal, Self

from pydantic import BaseModel, Field

from inkwise.model.edits import Edits
from inkwise.model.page import Sizing
from inkwise.model.report import Part, Report
from inkwise.options import TextFormat
from inkwise_app.delivery.file_set import FileSet
from inkwise_workers.store.verdict import Verdict

Status = Literal["pending", "done", "failed"]


class Entry(BaseModel, frozen=True):
    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)


class PageEntry(Entry, frozen=True):
    """One delivered page. A spread that was split has an entry for each part."""

    name: str = Field(description="The path of the page's files, without their suffix.")
    source: str = Field(description="The scan's path under the folder that was named.")
    page: int = 1
    page_count: int = Field(default=1, description="Of the scan's file.")
    part: Part | None = None
    status: Status = "pending"
    error: str | None = None
    score: float | None = None
    flags: tuple[str, ...] = ()
    recipe: str | None = None
    seconds: float | None = None
    override: str | None = Field(default=None, description="The plan that an operator chose.")
    sizing: Sizing = Field(default=1, description="As in its report. A record without it is of release 1.0.")
    searched: str | None = Field(default=None, description="The plan that the operator's replaced.")
    edits: Edits | None = Field(default=None, description="What else an operator did, as in the report.")
    verdict: Verdict | None = None
    dropped: bool = Field(default=False, description="It is blank, and was left out of its document.")

    image: str
    report: str
    texts: dict[TextFormat, str] = {}
    document: str | None = None
    number: int | None = Field(default=1, description="The place in its document that its text files name.")
    image_copy: str | None = Field(default=None, description="Delivered beside the document, for METS.")
    mets: str | None = None
    md5: dict[str, str] = Field(default={}, description="Of each file that was written for the page.")

    master: str = Field(description="The scan's absolute path.")
    group: str = Field(description="The file or the folder that is the page's document.")
    sha256: str | None = Field(default=None, description="Of the scan.")
    stamp: str | None = Field(default=None, description="The scan's size and times when it was read.")
    settings: str
    lang: str | None = Field(default=None, description="The language that --lang auto chose.")
    prefer: str | None = Field(default=None, description="The recipe that --uniform chose.")
    is_transient: bool = Field(default=False, description="The failure may pass by itself.")
    is_awaited: bool = Field(default=False, description="The run or the scan went before it was made.")
    split_refusal: str | None = Field(default=None, exclude=True)  # why its parts can't have their names

    @property
    def whole_name(self) -> str:
        """The name that it would have if it were not split."""
        return self.name.removesuffix(f"-{self.part}") if self.part else self.name

    @property
    def is_edited(self) -> bool:
        """Whether an operator has changed anything."""
        return bool(self.override or self.edits)

    @property
    def label(self) -> str:
        label = self.source if self.page_count == 1 else f"{self.source}, page {self.page}"
        return f"{label}, part {self.part}" if self.part else label

    @property
    def size_and_date(self) -> str:
        """Of the scan. Unlike its stamp, they outlast a move."""
        return (self.stamp or "").rpartition(":")[0]

    @property
    def files(self) -> list[str]:
        return [self.report, *self.texts.values(), *filter(None, [self.image_copy]), self.image]

    @property
    def file_set(self) -> FileSet:
        return FileSet(
            self.report, self.texts, self.image_copy if self.document else self.image, self.document
        )

    @property
    def kept_report(self) -> str:
        """The copy that a document is assembled from, since the delivered one may be taken away."""
        return f"{self.image}.json" if self.document else self.report

    @property
    def documents(self) -> list[str]:
        """Every file that is made from this page together with others."""
        return [file for file in (self.document, self.mets) if file]

    def as_part(self, part: Part | None) -> Self:
        """Of an entry for the whole scan."""
        if part is None:
            return self

        def renamed(file: str) -> str:
            return f"{self.name}-{part}{file.removeprefix(self.name)}"

        return self.but(
            part=part,
            name=renamed(self.name),
            image=f"{self.image}-{part}" if self.document else renamed(self.image),
            image_copy=self.image_copy and renamed(self.image_copy),
            report=renamed(self.report),
            texts={kind: renamed(file) for kind, file in self.texts.items()},
        )

    def chosen_as(self, report: Report) -> Self:
        if report.override is None:
            return self.but(override=None, searched=None, edits=report.edits)
        return self.but(override=report.recipe, searched=report.override.searched_recipe, edits=report.edits)

    def failed(self, error: str, is_transient: bool = False) -> Self:
        no_result: dict[str, Any] = {"md5": {}, "score": None, "flags": (), "recipe": None, "seconds": None}
        return self.but(status="failed", error=error, is_transient=is_transient, **no_result)

    def awaited(self, error: str) -> Self:
        return self.failed(error, is_transient=True).but(is_awaited=True)


class HeldPage(Entry, frozen=True):
    name: str
    source: str


class DocumentEntry(Entry, frozen=True):
    """Unless it is done, `pages`, `contents` and `md5` describe the older file that is still there."""

    file: str
    status: Status = Field(description="`pending` while its pages have changed and it has yet to follow.")
    pages: int = Field(default=0, description="How many are in the file.")
    pages_missing: int = 0
    error: str | None = None
    md5: str | None = None
    contents: tuple[HeldPage, ...] = Field(default=(), description="The pages in the file, in order.")
    dropped: tuple[HeldPage, ...] = Field(default=(), description="The blank pages that were left out.")
    options: dict[str, Any] | None = Field(default=None, description="Those that shape only a document.")
    made_from: str = Field(default="", description="A fingerprint of its pages' files and its options.")
    pages_state: str | None = Field(default=None, description="A fingerprint of the entries it follows.")
    is_ours: bool = Field(default=False, description="The batch has written the file, or begun to.")
    is_transient: bool = Field(default=False, description="Assembling it again may succeed.")
