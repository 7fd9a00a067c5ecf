"""The list of a job's pages, or of a batch's."""

from pydantic import BaseModel, Field

from inkwise.model.report import Part
from inkwise_workers.store.progress import Status
from inkwise_workers.store.records import Verdict


class PageSummary(BaseModel):
    number: int = Field(description="Of the scan, whether or not any was split.")
    parts: tuple[Part, ...] = Field(
        default=(), description="If the scan was split, and the row is of all of it."
    )
    part: Part | None = Field(default=None, description="If the row is of one part of a split scan.")
    source: str = Field(description="The uploaded file's name.")
    status: Status
    score: float | None = None
    flags: tuple[str, ...] = ()
    error: str | None = None
    overridden: bool = Field(default=False, description="An operator's choice replaced the search's.")
    dropped: bool = Field(default=False, description="It is blank or a separator, and in no document.")
    document: str | None = Field(
        default=None,
        exclude_if=lambda name: name is None,
        description="With `separate`, the name of the one it lies in.",
    )
    verdict: Verdict | None = Field(default=None, description="What an operator concluded.")


class PageList(BaseModel):
    pages: list[PageSummary]
