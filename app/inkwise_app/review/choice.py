"""What an operator may ask for in place of the search's result."""

import unicodedata
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, Field, GetPydanticSchema, model_validator

from inkwise.model.box import Box
from inkwise.model.edits import MAX_WORD_LENGTH, MOST_CORRECTIONS, MOST_PLACES
from inkwise.model.report import Part


def _split_commas(value: Any) -> Any:
    return value.split(",") if isinstance(value, str) else value  # as a query gives it


def _as_written(text: str) -> str:
    """Normalizes the text's spaces, and refuses characters that XML or a PDF can't hold."""
    text = " ".join(unicodedata.normalize("NFC", text).split())
    if any(unicodedata.category(char) in ("Cc", "Cs") or char in "\ufffe\uffff" for char in text):
        raise ValueError("it holds a control character: type it again")
    return text


Corner = Annotated[tuple[float, float], BeforeValidator(_split_commas)]
Corners = Annotated[list[Corner], Field(min_length=4, max_length=4)]
_Pixels = Annotated[int, Field(ge=-(10**7), le=10**7)]
_Length = Annotated[int, Field(ge=1, le=10**7)]
GivenBox = Annotated[
    Box,
    GetPydanticSchema(lambda _, schema_of: schema_of(tuple[_Pixels, _Pixels, _Length, _Length])),
    BeforeValidator(_split_commas),
    AfterValidator(lambda numbers: Box(*numbers)),
]
Boxes = Annotated[list[GivenBox], Field(max_length=MOST_PLACES)]
Words = Annotated[str, Field(max_length=MAX_WORD_LENGTH), AfterValidator(_as_written)]
AsRead = Annotated[str, Field(max_length=10 * MAX_WORD_LENGTH)]  # whatever an engine made of it


class _Asked(BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    pass


class _InQuery(_Asked, frozen=True):
    @model_validator(mode="before")
    @classmethod
    def _without_part(cls, query: dict[str, Any]) -> dict[str, Any]:
        """`part` names the page, and is no part of what is asked."""
        return {name: value for name, value in query.items() if name != "part"}


class Look(_Asked, frozen=True):
    """Counted from the search's own choice, whatever was accepted before."""

    recipe: str | None = Field(
        default=None, description="A trial's recipe, or any other; by default the winner."
    )
    trial: int | None = Field(
        default=None, ge=0, description="One of the report's `trials`, from 0, with its own zones."
    )
    weight: int = Field(default=0, ge=-5, le=5, description="Lighter below 0, darker above.")
    turn: int = Field(default=0, ge=0, le=270, multiple_of=90, description="Degrees clockwise.")
    corners: Corners | None = Field(
        default=None,
        description="Crop to these, each x,y in the scan's pixels, clockwise from the top left.",
    )
    erase: Boxes | None = Field(
        default=None,
        description="All the boxes to whiten, each x,y,w,h in the image that this choice gives. "
        "Left out, the page keeps those that it has.",
    )
    pictures: Boxes | None = Field(default=None, description="All the boxes to keep in tones, likewise.")


class LookInQuery(Look, _InQuery, frozen=True):
    pass


class Choice(Look, frozen=True):
    """Counted from the search's own choice, whatever was accepted before."""

    lang: str | None = Field(
        default=None,
        max_length=600,
        description="Read the page again in this language. Empty for the search's; left out, it stays.",
    )
    other_corners: Corners | None = Field(
        default=None, description="Of the other part of a split scan, which is saved in the same step."
    )


class ListedBox(_Asked, frozen=True):
    box: GivenBox = Field(description="One of the report's `lost`.")


class BoxInQuery(_InQuery, frozen=True):
    # A list, since a query's tuple would be four fields.
    box: list[GivenBox] = Field(
        min_length=1, max_length=1, description="x,y,w,h: one of the report's `lost`."
    )


class BoxesInQuery(_InQuery, frozen=True):
    box: Boxes = Field(default=[], description="x,y,w,h, as the report's `edits` list it. By default all.")


class NewWords(_Asked, frozen=True):
    box: GivenBox = Field(description="A word's own, or where words are to be added.")
    text: Words = Field(description="What stands there. Empty deletes the word.")
    was: AsRead | None = Field(default=None, description="If given, it must be what the box holds now.")


class Corrections(_Asked, frozen=True):
    corrections: list[NewWords] = Field(min_length=1, max_length=MOST_CORRECTIONS)


class Match(NewWords, frozen=True):
    number: int = Field(description="Of its page.")
    part: Part | None
    line: str = Field(description="The text around it.")


class MatchList(BaseModel, frozen=True):
    matches: list[Match]
    more: bool = Field(description="There are further ones, which are listed once these are corrected.")
