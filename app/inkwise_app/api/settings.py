"""The server's settings."""

import re
from datetime import timedelta
from typing import Annotated, Any, NamedTuple

from pydantic import Field, field_validator
from pydantic_settings import NoDecode

from inkwise.model.limits import LimitSettings
from inkwise_app.api.webhook_settings import WebhookSettings
from inkwise_workers.settings import WorkerSettings


class ApiKey(NamedTuple):
    name: str
    secret: str


class ServerSettings(WorkerSettings, LimitSettings, WebhookSettings):
    host: str = Field(default="127.0.0.1", min_length=1, description="The address to listen on.")
    port: int = Field(default=8000, ge=0, le=65535, description="0 takes any free port.")
    api_keys: Annotated[tuple[ApiKey, ...], NoDecode] = Field(default=(), repr=False)
    allow_no_keys: bool = Field(default=False, description="Listen beyond loopback with no keys.")
    allowed_hosts: Annotated[tuple[str, ...], NoDecode] = Field(
        default=(), description="Names that a server with no keys answers to, besides localhost."
    )
    max_upload_mb: float = Field(default=500, gt=0, le=1e9, description="Of one request.")
    max_queued_pages: int = Field(default=50_000, gt=0, description="Uploads beyond this get 429.")
    keep_days: float = Field(default=7, gt=0, le=36_500, description="From a job's end to its erasure.")

    @property
    def keep(self) -> timedelta:
        return timedelta(days=self.keep_days)

    @field_validator("api_keys", mode="before")
    @classmethod
    def _name_secret_pairs(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        pairs = [re.fullmatch(r"([^:]+):([!-~]+)", pair) for pair in _listed(value)]
        keys = [ApiKey(*pair.groups()) for pair in pairs if pair]
        if not keys or len(keys) < len(pairs):
            raise ValueError("write each key as name:secret in plain ASCII, with commas between keys")
        if len({key.secret for key in keys}) < len(set(keys)):
            raise ValueError("two names share one secret: give each its own")
        return keys

    @field_validator("allowed_hosts", mode="before")
    @classmethod
    def _host_names(cls, value: Any) -> Any:
        return _listed(value.lower()) if isinstance(value, str) else value


def _listed(text: str) -> list[str]:
    return text.replace(",", " ").split()
