"""How much a file may hold."""

from pydantic import Field
from pydantic_settings import BaseSettings, SettingsConfigDict


class Limits(BaseSettings):
    """Each limit is also an INKWISE_* variable."""

    model_config = SettingsConfigDict(env_prefix="INKWISE_", env_ignore_empty=True, frozen=True)

    max_megapixels: float = Field(default=200, gt=0, description="Of one page, after scaling.")
    max_pages: int = Field(default=2000, gt=0, description="Of one file.")
