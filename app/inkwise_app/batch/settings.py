"""The options of a run, and which of them shape a page."""

from pydantic import BaseModel, Field

from inkwise.options import Options
from inkwise_app.batch.digests import fingerprint
from inkwise_app.delivery.documents import DOCUMENT_OPTIONS, has_documents


class Settings(BaseModel, frozen=True):
    options: Options
    uniform: bool = False
    site_words: str = Field(default="", description="A fingerprint of the lists in INKWISE_DICTIONARIES.")

    @property
    def has_documents(self) -> bool:
        return has_documents(self.options)

    @property
    def key(self) -> str:
        """Covers what shapes a page, and stays the same when a later version adds an option."""
        options = self.options.model_dump(exclude_defaults=True, exclude=set(DOCUMENT_OPTIONS))
        return fingerprint(options, self.uniform, self.site_words)
