"""The options of a run, and which of them shape a page."""

from pydantic import BaseModel, Field

from inkwise.model.report import Part
from inkwise.options import Options
from inkwise_app.batch.digests import fingerprint
from inkwise_app.batch.entries import Side
from inkwise_app.delivery.documents import DOCUMENT_OPTIONS, has_documents

_SHAPING = {"method", "scale", "dpi", "input_dpi", "rotate", "deskew", "crop", "dewarp", "tone"}


class Settings(BaseModel, frozen=True):
    options: Options
    uniform: bool = False
    site_words: str = Field(default="", description="A fingerprint of the lists in INKWISE_DICTIONARIES.")

    @property
    def has_documents(self) -> bool:
        return has_documents(self.options)

    def side_of(self, part: Part | None) -> Side:
        if part is None:
            return "whole"
        return "left" if (part == "a") == (self.options.page_order == "ltr") else "right"

    @property
    def key(self) -> str:
        """A fingerprint of the options that shape a page. A new option at its default doesn't change it."""
        options = self.options.model_dump(exclude_defaults=True, exclude=set(DOCUMENT_OPTIONS))
        return fingerprint(options, self.uniform, self.site_words)


UNKNOWN_SETTINGS = Settings(options=Options(), site_words="unknown")  # no run has these


def shape_of(options: Options, prefer: str | None = None) -> str:
    """A fingerprint of the options that give a page its size, its turn and its tones."""
    return fingerprint(options.model_dump(include=_SHAPING, exclude_defaults=True), prefer or options.prefer)
