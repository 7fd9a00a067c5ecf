"""What OCR read, with its place on the image."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import groupby
from statistics import fmean
from typing import Literal

from pydantic import BaseModel, Field

from inkwise.model.box import Box

Kind = Literal["text", "heading", "item", "table", "caption", "note", "running_head", "page_number"]
FURNITURE = ("running_head", "page_number")


class Word(BaseModel, frozen=True):
    text: str
    box: Box
    confidence: float = Field(description="0 to 1.")
    joined: bool = Field(
        default=False,
        exclude_if=lambda joined: not joined,
        description="No space comes before it. In a script without spaces, each character is a word.",
    )
    alternatives: tuple[str, ...] = Field(
        default=(), exclude_if=lambda others: not others, description="What other engines read there."
    )
    corrected: bool = Field(
        default=False, exclude_if=lambda corrected: not corrected, description="An operator set it."
    )
    column: int = Field(
        default=0,
        ge=0,
        exclude_if=lambda column: not column,
        description="In a table's row, its column from 0.",
    )
    font: int | None = Field(
        default=None,
        exclude_if=lambda font: font is None,
        description="Only for a word that a PDF has of its own: which of the page's fonts it is set in.",
    )

    @classmethod
    def of(cls, run: Sequence["Word"]) -> "Word":
        """Joined words as one."""
        if len(run) == 1:
            return run[0]
        return cls(
            text="".join(word.text for word in run),
            box=reduce(Box.union, (word.box for word in run)),
            confidence=round(fmean(word.confidence for word in run), 3),
            corrected=any(word.corrected for word in run),
            column=run[0].column,
        )


class Line(BaseModel, frozen=True):
    words: tuple[Word, ...] = Field(min_length=1)
    paragraph: int = Field(default=0, description="Neighbouring lines with one number form a paragraph.")
    kind: Kind | None = Field(
        default=None,
        exclude_if=lambda kind: kind is None,
        description="What its paragraph is, where the layout was analysed. A table has a line for each row.",
    )
    wrapped: bool = Field(
        default=False,
        exclude_if=lambda wrapped: not wrapped,
        description="In a table, it goes on with the row of the line before.",
    )

    @property
    def text(self) -> str:
        return " ".join("".join(word.text for word in run) for run in self.runs)

    @property
    def runs(self) -> list[list[Word]]:
        """The words, grouped into the runs between spaces."""
        runs: list[list[Word]] = []
        for word in self.words:
            if not (runs and word.joined):
                runs.append([])
            runs[-1].append(word)
        return runs

    @property
    def cells(self) -> list["Line"]:
        """A table's row, cell by cell. Any other line is one cell."""
        return [Line(words=tuple(words)) for _, words in groupby(self.words, lambda word: word.column)]

    @property
    def is_column(self) -> bool:
        """Whether it runs up or down the image."""
        return len(self.text) > 1 and self.box.h > min(2.5, 0.8 * len(self.text)) * self.box.w

    @property
    def box(self) -> Box:
        return reduce(Box.union, (word.box for word in self.words))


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
    def paragraphs(self) -> list[list[Line]]:
        return [list(lines) for _, lines in groupby(self.lines, lambda line: line.paragraph)]

    @property
    def text(self) -> str:
        """One line of text per line, and an empty line between paragraphs."""
        return "\n".join("".join(f"{line.text}\n" for line in lines) for lines in self.paragraphs)

    def mapped(self, place: Callable[[Box], Box]) -> "Reading":
        """The same text with every box moved."""
        lines = tuple(
            Line(
                words=tuple(word.model_copy(update={"box": place(word.box)}) for word in line.words),
                paragraph=line.paragraph,
                kind=line.kind,
                wrapped=line.wrapped,
            )
            for line in self.lines
        )
        return Reading(lines=lines, turn=self.turn)

    def without(self, is_gone: Callable[[Word], bool]) -> "Reading":
        """Lines that lose all their words go too. A word that now follows a space is no longer `joined`."""
        lines = []
        for line in self.lines:
            words: list[Word] = []
            for run in filter(None, ([word for word in run if not is_gone(word)] for run in line.runs)):
                words += [run[0].model_copy(update={"joined": False}), *run[1:]]
            if words:
                lines.append(line.model_copy(update={"words": tuple(words)}))
        return Reading(lines=tuple(lines), turn=self.turn)
