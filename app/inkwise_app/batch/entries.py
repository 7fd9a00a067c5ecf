"""What a batch records of each page and each document. Paths are relative to the output folder."""

from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import BaseModel, Field

from inkwise.model.edits import Edits
from inkwise.model.report import Part, Report
from inkwise.model.sampling import DpiGuess
from inkwise.options import TextFormat
from inkwise_app.delivery.file_set import FileSet
from inkwise_workers.store.records import Verdict

Status = Literal["pending", "done", "failed"]
Side = Literal["whole", "left", "right"]


class Entry(BaseModel, frozen=True):
    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)


class Arrival(Entry, frozen=True):
    """What a hot folder knows of a scan, since one path may hold many scans in turn."""

    round: int = Field(default=1, description="Goes up when a name comes again. Earlier rounds sort first.")
    edition: int = Field(default=1, description="Which of its folder's documents it belongs to.")
    stem: str | None = Field(default=None, description="The name that it was given, as its own was taken.")
    file_id: str | None = Field(default=None, description="Tells its file from a later one of that name.")
    has_left: bool = False
    marker: str | None = Field(default=None, description="The file id of the marker that came for it.")
    is_closed: bool = Field(default=False, description="Its document takes no more scans.")

    def key(self, master: str) -> str:
        return master if self.round == 1 else f"{master}\0{self.round}"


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
    scan_size: tuple[int, int] | None = Field(default=None, description="That its plan was made for.")
    searched: str | None = Field(default=None, description="The plan that the operator's replaced.")
    edits: Edits | None = Field(default=None, description="What else an operator did, as in the report.")
    verdict: Verdict | None = None
    verdict_side: Side | None = Field(default=None, description="Where it was given, if not on this page.")
    dropped: bool = Field(default=False, description="It is blank or a separator, and is in no document.")

    image: str
    report: str
    texts: dict[TextFormat, str] = {}
    document: str | None = None
    number: int | None = Field(default=1, description="The place in its document that its text files name.")
    stack: str | None = Field(default=None, description="With --separate, the name of all its documents.")
    barcode: str | None = Field(default=None, description="The text of its first barcode.")
    image_copy: str | None = Field(default=None, description="Delivered beside the document, for METS.")
    mets: str | None = None
    markdown: str | None = Field(default=None, description="The text of its whole document.")
    md5: dict[str, str] = Field(default={}, description="Of each file that was written for the page.")

    master: str = Field(description="The scan's absolute path.")
    group: str = Field(description="The file or the folder that is the page's document.")
    sha256: str | None = Field(default=None, description="Of the scan.")
    stamp: str | None = Field(default=None, description="The scan's size and times when it was read.")
    arrival: Arrival = Arrival()
    settings: str
    lang: str | None = Field(default=None, description="The language that --lang auto chose.")
    prefer: str | None = Field(default=None, description="The recipe that --uniform chose.")
    dpi_guesses: tuple[DpiGuess, ...] = Field(
        default=(),
        exclude_if=lambda guesses: not guesses,
        description="For its document's scans of each size.",
    )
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
    def is_separator(self) -> bool:
        """Whether it is a separator sheet. One that an operator has changed is an ordinary page."""
        return "separator" in self.flags and not self.is_edited

    @property
    def scan(self) -> str:
        """A key for its scan, unique among all the scans that have had that path."""
        return self.arrival.key(self.master)

    @property
    def collection(self) -> str:
        """A key for its `group`, unique among all the documents that have had that path."""
        if self.group == self.master:
            return self.scan
        return self.group if self.arrival.edition == 1 else f"{self.group}\0{self.arrival.edition}"

    @property
    def label(self) -> str:
        label = self.source if self.page_count == 1 else f"{self.source}, page {self.page}"
        return f"{label}, part {self.part}" if self.part else label

    @property
    def size_and_date(self) -> str:
        """The scan's size and date. Unlike its stamp, they outlast a move."""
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
        files = self.document, self.mets, self.markdown
        return [file for file in files if file and file != self.texts.get("md")]  # a lone page's is its own

    def as_part(self, part: Part | None) -> Self:
        """The entry of one part, from that of the whole scan."""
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

    def arrived(self, **facts: Any) -> Self:
        is_news = any(getattr(self.arrival, name) != value for name, value in facts.items())
        return self.but(arrival=self.arrival.but(**facts)) if is_news else self

    def failed(self, error: str, is_transient: bool = False) -> Self:
        no_result = dict.fromkeys(("score", "recipe", "seconds", "barcode"))
        return self.but(
            status="failed", error=error, is_transient=is_transient, md5={}, flags=(), **no_result
        )

    def awaited(self, error: str) -> Self:
        return self.failed(error, is_transient=True).but(is_awaited=True)


class Choice(Entry, frozen=True):
    """All that an operator has changed on a page, and what it takes to apply that again."""

    plan: str | None
    searched: str | None
    edits: Edits | None
    scan_size: tuple[int, int] | None = None
    shape: str = Field(description="A fingerprint of the options that gave the page its size and turn.")


Choices = Mapping[Part | None, Choice]


class Decision(Entry, frozen=True):
    """An operator's choice or verdict, and the physical page that it is about."""

    name: str = Field(description="What the page was last called.")
    source: str
    scan: str = Field(description="The scan's sum; or its size and date, if it failed.")
    page: int
    side: Side
    choice: Choice | None = None
    verdict: Verdict | None = None
    recipe: str | None = Field(default=None, description="The plan that the verdict was given on.")
    is_collected: bool = Field(default=False, description="It was delivered, and its page taken away.")

    @property
    def kind(self) -> str:
        return "choice" if self.choice else "verdict"

    @property
    def subject(self) -> tuple[str, int, Side, str]:
        return self.scan, self.page, self.side, self.kind


class Leftover(Entry, frozen=True):
    """A file of an earlier run that the options no longer ask for."""

    file: str
    md5: str
    name: str = Field(description="Of the page or the document that it was made for.")
    scan: str = Field(default="", description="The key of that page's scan.")
    collection: str = Field(default="", description="The key of that document's group.")
    state: str = Field(description="A fingerprint of what it shows.")


class HeldPage(Entry, frozen=True):
    name: str
    source: str


class DocumentEntry(Entry, frozen=True):
    """A joined file. Unless it is done, `pages`, `contents` and `md5` describe the older one there."""

    file: str
    status: Status = Field(description="`pending` while its pages have changed and it has yet to follow.")
    pages: int = Field(default=0, description="How many are in the file.")
    pages_missing: int = 0
    error: str | None = None
    md5: str | None = None
    contents: tuple[HeldPage, ...] = Field(default=(), description="The pages in the file, in order.")
    scans: tuple[str, ...] = Field(default=(), description="The sum of each one's scan.")
    copies: dict[str, str] = Field(default={}, description="The MD5 of each copy that METS lists.")
    dropped: tuple[HeldPage, ...] = Field(default=(), description="The blank pages that were left out.")
    notes: tuple[str, ...] = Field(
        default=(),
        exclude_if=lambda notes: not notes,
        description="What it lacks of the PDF that it was made from.",
    )
    options: dict[str, Any] | None = Field(default=None, description="Those that shape only a document.")
    made_from: str = Field(default="", description="A fingerprint of its pages' files and its options.")
    pages_state: str | None = Field(default=None, description="A fingerprint of the entries it follows.")
    is_ours: bool = Field(default=False, description="The batch has written the file, or begun to.")
    is_transient: bool = Field(default=False, description="Assembling it again may succeed.")
