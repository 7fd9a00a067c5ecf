"""What an operator may ask for in place of the search's result."""

from pydantic import BaseModel, Field

from inkwise.model.box import Box


class Choice(BaseModel, frozen=True, extra="forbid"):
    """Counted from the search's own choice, whatever was accepted before."""

    recipe: str | None = Field(
        default=None, description="A trial's recipe, or any other; by default the winner."
    )
    weight: int = Field(default=0, ge=-5, le=5, description="Lighter below 0, darker above.")
    turn: int = Field(default=0, ge=0, le=270, multiple_of=90, description="Degrees clockwise.")


class Restoration(BaseModel, frozen=True, extra="forbid"):
    box: Box = Field(description="One of the report's `lost`.")
