"""How much a file may hold."""

from pydantic import Field, ValidationError

from inkwise.model.errors import InputError
from inkwise.model.settings import EnvironmentSettings, setting_error


class LimitSettings(EnvironmentSettings):
    """Each limit is also an INKWISE_* variable."""

    max_megapixels: float = Field(default=200, gt=0, description="Of one page, after scaling.")
    max_pages: int = Field(default=2000, gt=0, description="Of one file.")


class Limits(LimitSettings):
    """The limits that the environment sets now."""

    def __init__(self) -> None:
        try:
            super().__init__()
        except ValidationError as error:
            raise setting_error(error) from None

    def check_size(self, width: float, height: float) -> None:
        if width * height > self.max_megapixels * 1e6:
            raise self.too_large(f"{width:.0f} x {height:.0f} pixels")

    def too_large(self, size: str) -> InputError:
        return InputError(
            f"the page is too large: {size} is past the limit of {self.max_megapixels:g} megapixels; "
            "scan it smaller or raise INKWISE_MAX_MEGAPIXELS"
        )

    def check_pages(self, count: int) -> None:
        if count > self.max_pages:
            raise InputError(
                f"the file has more than the limit of {self.max_pages} pages; "
                "split it or raise INKWISE_MAX_PAGES"
            )
