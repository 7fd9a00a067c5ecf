"""The time limit of a page. The service's settings extend it."""

from typing import Any, Self

from pydantic import Field, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from inkwise.model.errors import OptionError


class TimeLimit(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="INKWISE_", env_ignore_empty=True, frozen=True)

    page_seconds: float = Field(default=300, gt=0, le=86_400, description="The time limit of one page.")

    @classmethod
    def load(cls, **flags: Any) -> Self:
        """From the environment, unless a flag is given. A mistake names the one or the other."""
        try:
            return cls(**{name: value for name, value in flags.items() if value is not None})
        except ValidationError as error:
            first = error.errors()[0]
            name, problem = str(first["loc"][0]), first["msg"].removeprefix("Value error, ")
            source = f"--{name}" if flags.get(name) is not None else f"INKWISE_{name.upper()}"
            raise OptionError(f"{source}: {problem}") from None
