"""The base of every group of settings that is read from INKWISE_* variables."""

import re
from collections.abc import Container
from typing import Any, Self

from pydantic import ValidationError, ValidationInfo, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from inkwise.model.errors import OptionError


def setting_error(error: ValidationError, flags: Container[str] = ()) -> OptionError:
    """Names the variable that is wrong, or the flag if it is one of `flags`."""
    first = error.errors()[0]
    name = str(first["loc"][0])
    source = f"--{name}" if name in flags else f"INKWISE_{name.upper()}"
    return OptionError(f"{source}: {first['msg'].removeprefix('Value error, ')}")


class EnvironmentSettings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="INKWISE_", env_ignore_empty=True, frozen=True)

    @classmethod
    def load(cls, **flags: Any) -> Self:
        """From the environment, unless a flag is given."""
        given = {name: value for name, value in flags.items() if value is not None}
        try:
            return cls(**given)
        except ValidationError as error:
            raise setting_error(error, given) from None

    @field_validator("*", mode="before")
    @classmethod
    def _as_typed(cls, value: Any, info: ValidationInfo) -> Any:
        """Strips stray spaces, and refuses a number such as 5.000, which has two readings."""
        if not isinstance(value, str):
            return value
        field, value = cls.model_fields[str(info.field_name)], value.strip()
        if field.annotation in (int, float, int | None) and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", value):
            fraction = "" if field.annotation is not float else f", or {value.replace(',', '.')}0"
            raise ValueError(f"{value} can be read in two ways: write {re.sub('[.,]', '', value)}{fraction}")
        return value or field.default
