"""What a PDF page holds besides its pixels."""

from pydantic import BaseModel, Field

from inkwise.model.reading import Reading


class PdfFacts(BaseModel, frozen=True):
    is_typeset: bool = Field(
        default=False, description="It has text of its own, and is more than a scan with a notice or a stamp."
    )
    has_hidden_text: bool = Field(
        default=False,
        description="It holds text that it doesn't show: covered, invisible or wrongly encoded.",
    )
    embeds_its_fonts: bool = Field(default=True, description="PDF/A requires it.")
    missing_fonts: tuple[str, ...] = Field(
        default=(), description="Neither embedded nor installed, so that their text could not be drawn."
    )
    comments: tuple[int, ...] = Field(
        default=(), description="The annotations that were left out of the image, by their place from 0."
    )
    words: Reading | None = Field(
        default=None, description="The words that it shows, until OCR has checked them for `reading`."
    )
