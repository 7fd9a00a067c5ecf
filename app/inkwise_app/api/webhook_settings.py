"""Where the operator wants the ends of jobs announced. No message quotes a URL, which may hold a token."""

import base64
import re
from typing import Annotated, Any

import httpx
from pydantic import Field, ValidationInfo, field_validator
from pydantic_settings import NoDecode

from inkwise.model.settings import EnvironmentSettings

EVERYONE = ""
_SHORTEST_SECRET = 24  # bytes, by the scheme
_MAKE_A_SECRET = 'make one with: echo "whsec_$(openssl rand -base64 32)"'


class WebhookSettings(EnvironmentSettings):
    webhooks: Annotated[dict[str, str], NoDecode] = Field(default={}, repr=False)
    webhook_secret: Annotated[tuple[bytes, ...], NoDecode] = Field(
        default=(), repr=False, validate_default=True
    )

    def webhook_of(self, owner: str) -> str | None:
        return self.webhooks.get(owner) or self.webhooks.get(EVERYONE)

    @field_validator("webhooks", mode="before")
    @classmethod
    def _urls_by_name(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        urls: dict[str, str] = {}
        for item in value.replace(",", " ").split():
            match = re.fullmatch(r"(?:([^:]+)=)?(https?://.+)", item)
            if not match or not _has_a_host(match[2]):
                raise ValueError("write URL or name=URL, with commas between, each http:// or https://")
            name = match[1] or EVERYONE
            if name in urls:
                raise ValueError(f"{name or 'the default'} has two URLs: keep one")
            urls[name] = match[2]
        return urls

    @field_validator("webhook_secret", mode="before")
    @classmethod
    def _decoded_secrets(cls, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, str):
            value = [_decoded(secret) for secret in value.replace(",", " ").split()]
        if info.data.get("webhooks") and not value:
            raise ValueError(f"webhooks are signed, so they need a secret; {_MAKE_A_SECRET}")
        return value


def _has_a_host(url: str) -> bool:
    try:
        parsed = httpx.URL(url)
        return bool(parsed.host) and 0 < (parsed.port or 80) < 65536
    except (httpx.InvalidURL, ValueError):
        return False


def _decoded(secret: str) -> bytes:
    text = secret.removeprefix("whsec_")
    try:
        key = base64.b64decode(text + "=" * (-len(text) % 4), validate=True)
    except ValueError:
        key = b""
    if len(key) < _SHORTEST_SECRET:
        raise ValueError(
            f"a secret is whsec_ and {_SHORTEST_SECRET} bytes or more in Base64; {_MAKE_A_SECRET}"
        )
    return key
