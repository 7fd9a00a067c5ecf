"""What OCR read, with its place on the image."""

from collections.abc import Callable, Iterator
from typing import Literal

from pydantic import BaseModel, Field

from inkwise.model.box import Box


class Word(BaseModel, frozen=True):
    text: str
    box: Box
    confidence: float = Field(description="0 to 1.")


class Line(BaseModel, frozen=True):
    words: tuple[Word, ...] = Field(min_length=1)
    paragraph: int = Field(default=0, description="Neighbouring lines with one number form a paragraph.")

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def box(self) -> Box:
        box = self.words[0].box
        for word in self.words[1:]:
            box = box.union(word.box)
        return box


class Reading(BaseModel, frozen=True):
    """Lines in reading order."""

    lines: tuple[Line, ...] = ()
    turn: Literal[0, 90, 180, 270] = Field(
        default=0, description="The clockwise turn of the image that would set this text upright."
    )

    @property
    def words(self) -> Iterator[Word]:
        return (word for line in self.lines for word in line.words)

    @property
    def text(self) -> str:
        """One line of text per line, and an empty line between paragraphs."""
        rows = []
        for index, line in enumerate(self.lines):
            if index and line.paragraph != self.lines[index - 1].paragraph:
                rows.append("")
            rows.append(line.text)
        return "".join(row + "\n" for row in rows)

    def mapped(self, place: Callable[[Box], Box]) -> "Reading":
        """The same text with every box moved."""
        lines = tuple(
            Line(
                words=tuple(word.model_copy(update={"box": place(word.box)}) for word in line.words),
                paragraph=line.paragraph,
            )
            for line in self.lines
        )
        return Reading(lines=lines, turn=self.turn)
