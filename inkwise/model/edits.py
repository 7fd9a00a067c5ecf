"""What an operator did to a page, beyond its plan. Places are tied to the scan, to outlast a new crop."""

from pydantic import BaseModel, Field

from inkwise.model.box import Box

MOST_PLACES = 200  # of each kind, on one page
MOST_CORRECTIONS = 5000
MAX_WORD_LENGTH = 200


class Place(BaseModel, frozen=True):
    outline: tuple[tuple[float, float], ...] = Field(
        min_length=4, max_length=4, description="Its corners, in the scan's pixels."
    )
    box: Box = Field(description="In the delivered image. Empty while it is cropped away.")


class Correction(Place, frozen=True):
    text: str = Field(description="What stands there. Empty for a word that was deleted.")
    was: str = Field(description="What had been read there. Empty for a word that was added.")


class Edits(BaseModel, frozen=True):
    corrections: tuple[Correction, ...] = ()
    dismissed: tuple[Place, ...] = Field(default=(), description="Boxes of `lost` that were nothing.")
    restored: tuple[Place, ...] = Field(default=(), description="Boxes of `lost` whose ink was put back.")
    erase: tuple[Place, ...] = Field(default=(), description="Made white, and left out of the text.")
    pictures: tuple[Place, ...] = Field(default=(), description="Kept in their tones.")
    lang: str | None = Field(default=None, description="The language that the page was read in again.")
    trial: int | None = Field(default=None, description="Which of `trials` the plan is made from, from 0.")

    @property
    def without_choice(self) -> "Edits":
        """The edits that stay when the image goes back to the search's."""
        return Edits(corrections=self.corrections, dismissed=self.dismissed)
