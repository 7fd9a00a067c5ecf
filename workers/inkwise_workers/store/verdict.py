"""What an operator concluded about a page. Jobs and batches store it alike."""

from typing import Literal

from pydantic import BaseModel, Field

MAX_NOTE_LENGTH = 500


class Verdict(BaseModel, frozen=True, extra="forbid", str_strip_whitespace=True):
    status: Literal["checked", "rescan"] = Field(description="The page is fine, or must be scanned again.")
    note: str = Field(default="", max_length=MAX_NOTE_LENGTH, description="The operator's own words.")
