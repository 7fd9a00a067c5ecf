"""One URL that takes webhooks: a signed try at it, and how long to wait for the next."""

import random
from collections.abc import Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from typing import NamedTuple

import anyio
import httpx
from standardwebhooks import Webhook

from inkwise_app.outbound import NETWORK_ERRORS, proxy_for, retry_after, trusted_authorities
from inkwise_workers.store.records import Announcement

TRY_SECONDS = 15.0
LONGEST_PAUSE_SECONDS = 3600
TRIES_AT_ONCE = 4


class Refusal(NamedTuple):
    cause: str
    retry_after: float = 0
    is_final: bool = False

    def pause(self, age_seconds: float) -> float:
        """Seconds until the next try: about the message's age, so that the pauses double."""
        return max(1, self.retry_after, min(age_seconds * random.uniform(0.8, 1.2), LONGEST_PAUSE_SECONDS))


class Receiver:
    """Posts to one URL, with connections of its own, so that a slow one delays only itself."""

    def __init__(self, url: str, secrets: Sequence[bytes]) -> None:
        self._url = url
        self._signers = [Webhook(secret) for secret in secrets]
        self._turns = anyio.Semaphore(TRIES_AT_ONCE)
        self._client = httpx.AsyncClient(
            headers={"User-Agent": f"Inkwise/{version('inkwise')}", "Content-Type": "application/json"},
            transport=httpx.AsyncHTTPTransport(trusted_authorities(), proxy=proxy_for(httpx.URL(url))),
            follow_redirects=False,
            timeout=None,  # httpx's own is for each read, which a dripping answer would never pass
        )

    async def post(self, announcement: Announcement) -> Refusal | None:
        """Posts the message, and returns None if it was accepted. The answer's body is never read."""
        async with self._turns:
            headers, body = self._signed(announcement), announcement.body.encode()
            try:
                with anyio.fail_after(TRY_SECONDS):
                    async with self._client.stream(
                        "POST", self._url, content=body, headers=headers
                    ) as answer:
                        return None if answer.is_success else _refusal(answer)
            except TimeoutError:
                return Refusal(f"no answer within {TRY_SECONDS:g} s")
            except NETWORK_ERRORS as error:
                return Refusal(f"{type(error).__name__}: {error}")

    def _signed(self, announcement: Announcement) -> dict[str, str]:
        message_id, now = f"msg_{announcement.job_id}", datetime.now(UTC)
        return {
            "webhook-id": message_id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": " ".join(s.sign(message_id, now, announcement.body) for s in self._signers),
        }


def _refusal(answer: httpx.Response) -> Refusal:
    note = ", and redirects are not followed" if answer.is_redirect else ""
    is_gone = answer.status_code == httpx.codes.GONE
    return Refusal(f"it answered {answer.status_code}{note}", retry_after(answer), is_gone)
