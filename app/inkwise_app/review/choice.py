"""What an operator may ask for in place of the search's result."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, Field, model_validator

from inkwise.model.box import Box


def _split_pair(value: Any) -> Any:
    return value.split(",") if isinstance(value, str) else value  # as a query gives it


Corner = Annotated[tuple[float, float], BeforeValidator(_split_pair)]


class Choice(BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    """Counted from the search's own choice, whatever was accepted before."""

    recipe: str | None = Field(
        default=None, description="A trial's recipe, or any other; by default the winner."
    )
    weight: int = Field(default=0, ge=-5, le=5, description="Lighter below 0, darker above.")
    turn: int = Field(default=0, ge=0, le=270, multiple_of=90, description="Degrees clockwise.")
    corners: list[Corner] | None = Field(
        default=None,
        min_length=4,
        max_length=4,
        description="Crop to these, each x,y in the scan's pixels, clockwise from the top left.",
    )


class ChoiceInQuery(Choice, frozen=True):
    @model_validator(mode="before")
    @classmethod
    def _without_part(cls, query: dict[str, Any]) -> dict[str, Any]:
        """`part` names the page, and is no part of the choice."""
        return {name: value for name, value in query.items() if name != "part"}


class Restoration(BaseModel, frozen=True, extra="forbid"):
    box: Box = Field(description="One of the report's `lost`.")
