"""The Report: what was tried on a page, what won, and how far to trust it."""

from typing import Any, Literal, NamedTuple

from pydantic import BaseModel, Field, model_validator

from inkwise.model.box import Box
from inkwise.model.edits import Edits
from inkwise.model.older_reports import UNRECORDED_SIZE, migrated
from inkwise.model.page import Page
from inkwise.model.pdf_facts import PdfFacts
from inkwise.model.pixels import Bitmap
from inkwise.model.reading import Reading

REPORT_VERSION = 3

ScoreKind = Literal["expected_word_accuracy", "dictionary_ratio", "confident_ratio", "none"]
TextSource = Literal["bitmap", "scan", "voted", "pdf"]
Part = Literal["a", "b"]
PARTS: tuple[Part, ...] = ("a", "b")
Sought = Literal["sheet", "gutter", "lines", "bend", "content"]
Point = tuple[int, int]


class Trial(BaseModel, frozen=True):
    recipe: str
    score: float = Field(description="0 to 1, of the report's `score_kind`. Comparable within a stage.")
    w: int | None = None
    k: float | None = None
    stage: Literal["lines", "page"] = Field(default="lines", description="What was read.")
    lines: int = Field(default=0, description="How many lines the score rests on.")


class Comparison(BaseModel, frozen=True):
    """The result against the raw scan, both scored the same way."""

    basis: Literal["page", "lines"] = Field(description="Whole-page readings, or sample lines only.")
    lines: tuple[Box, ...] = Field(description="The lines that the comparison rests on.")
    original: float
    result: float


class Override(BaseModel, frozen=True):
    """An operator's choice replaced the search's. The report's `recipe` is the operator's."""

    searched_recipe: str
    searched_score: float | None


class ScanFacts(BaseModel, frozen=True, extra="allow"):  # a stored report keeps every field
    """Which page of its file the scan is, and how large. Sizes are after its orientation tag is applied."""

    page: int = Field(description="Within its file, from 1.")
    size: tuple[int, int] = Field(description="Width and height as decoded: what the plan starts from.")
    file_size: tuple[int, int] = Field(description="In the file. It differs if the pixels are not square.")

    @classmethod
    def of(cls, page: Page) -> "ScanFacts":
        return cls(page=page.number, size=page.size, file_size=page.oblong_size or page.size)


class Barcode(BaseModel, frozen=True):
    text: str = Field(description="What it encodes.")
    format: str = Field(description="Such as `QRCode`, `DataMatrix`, `Code128`, `Code39` or `EAN13`.")
    box: Box


class Geometry(BaseModel, frozen=True):
    """Where the page lies in its scan. Points are x and y in the scan's pixels."""

    outline: tuple[Point, ...] = Field(description="The page's four corners, clockwise from the top left.")
    gutter: tuple[Point, ...] | None = Field(default=None, description="Its upper end and its lower.")
    not_found: tuple[Sought, ...] = Field(
        default=(), description="What an option looked for in vain, so that its step was left out."
    )


class Report(BaseModel, frozen=True):
    """Every box is x, y, width and height in pixels of the delivered image."""

    version: int = Field(default=REPORT_VERSION, description="Of this format.")
    source: str = Field(default="", description="The scan's file name.")
    scan: ScanFacts | None = Field(default=None, description="Null in a report of version 1.")
    part: Part | None = Field(default=None, description="Which page of a split scan this is.")
    geometry: Geometry | None = Field(
        default=None, description="Null unless the scan is a spread, or an option or the plan cuts it."
    )
    scanner_tags: dict[str, str] = Field(default={}, description="Make, Model, DateTime and Artist.")
    lang: str
    likely_lang: str | None = Field(default=None, description="With the flag `wrong_language`.")
    search: Literal["auto", "paper", "paper-page", "none"]
    effort: Literal["fast", "standard", "best"] | None = None
    recipe: str = Field(description="The Plan as text. As `method`, it gives the same pixels again.")
    scale: float
    width: int
    height: int
    dpi: float = Field(description="Of the delivered image.")
    score: float | None = Field(description="0 to 1; null where nothing was read.")
    score_kind: ScoreKind
    dictionary_ratio: float | None = Field(description="Share of the characters read that are in words.")
    engines: dict[str, str] = Field(default={}, description="The OCR engines that read, and their versions.")
    dictionaries: tuple[str, ...] = ()
    flags: tuple[str, ...] = ()
    seconds: float
    sample_lines: tuple[Box, ...] = ()
    pictures: tuple[Box, ...] = ()
    lost: tuple[Box, ...] = Field(default=(), description="What the scan shows and the result may lack.")
    barcodes: tuple[Barcode, ...] = Field(default=(), description="Those on the scan, from the top down.")
    trials: tuple[Trial, ...] = ()
    comparison: Comparison | None = None
    override: Override | None = None
    edits: Edits | None = Field(
        default=None, exclude_if=lambda edits: edits is None, description="What else an operator did."
    )
    pdf: PdfFacts | None = Field(
        default=None, exclude_if=lambda facts: facts is None, description="Only for a page of a PDF."
    )
    text_source: TextSource | None = Field(default=None, description="What `reading` was read from.")
    reading: Reading | None = Field(
        default=None, description="The page's text. Always there if the options ask for text or a PDF."
    )
    uncorrected: Reading | None = Field(
        default=None,
        exclude_if=lambda reading: reading is None,
        description="The text before an operator's corrections, if there are any.",
    )

    @property
    def is_edited(self) -> bool:
        """Whether an operator has changed anything."""
        return bool(self.override or self.edits)

    @model_validator(mode="before")
    @classmethod
    def _up_to_date(cls, fields: Any) -> Any:
        return migrated(fields)

    @property
    def barcode(self) -> str | None:
        """The text of the topmost one."""
        return self.barcodes[0].text if self.barcodes else None

    @property
    def is_toned(self) -> bool:
        """Whether the image is grey or in colour."""
        return "|tone=" in self.recipe

    @property
    def scan_size(self) -> tuple[int, int]:
        """The size at which the scan must be decoded again for the plan to fit."""
        return self.scan.size if self.scan else UNRECORDED_SIZE


class BinarizedPage(NamedTuple):
    """The pipeline's result, from which every file of a page is made."""

    image: Bitmap
    report: Report
