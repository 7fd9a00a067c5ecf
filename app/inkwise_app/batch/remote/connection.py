"""Requests that outlast a full queue, a restart or a dropped connection."""

import io
import os
import threading
from collections.abc import Sequence
from contextlib import ExitStack
from importlib.metadata import version
from itertools import count
from pathlib import Path
from time import monotonic
from typing import Any

import httpx

from inkwise.model.errors import DependencyError, OptionError
from inkwise.model.page import printable_name
from inkwise_app.outbound import NETWORK_ERRORS, proxy_for, retry_after, trusted_authorities

PATIENCE_SECONDS = 300.0  # with a service that is failing. One that is only busy is waited for.
FEWEST_TRIES = 4
_LONGEST_PAUSE = 15.0


class Stopped(Exception):
    """The run is over, and nobody waits for this request."""


class Connection:
    """The HTTP client. It follows no redirect, so that the key goes nowhere else."""

    def __init__(self, url: str) -> None:
        key = os.environ.get("INKWISE_API_KEY", "").strip()
        if not (key.isascii() and key.isprintable()):
            raise OptionError("INKWISE_API_KEY holds a character that no key has: copy it again")
        address = _address(url)
        self.name = str(address.copy_with(userinfo=b""))
        self.stopped = threading.Event()
        self._uploads_resume_at = 0.0
        authorization = {"Authorization": f"Bearer {key}"} if key else {}
        self._http = httpx.Client(
            base_url=address,
            headers={"User-Agent": f"inkwise/{version('inkwise')}", **authorization},
            timeout=httpx.Timeout(150, connect=10),
            transport=httpx.HTTPTransport(
                trusted_authorities(), limits=httpx.Limits(max_connections=None), proxy=proxy_for(address)
            ),
        )

    def close(self) -> None:
        self._http.close()

    def request(
        self, method: str, path: str, scans: Sequence[Path] = (), patience: float | None = None, **more: Any
    ) -> httpx.Response:
        """Sends a request, and repeats it until the answer is final. Every request here is safe to repeat."""
        patience, failing_since = PATIENCE_SECONDS if patience is None else patience, None
        for tries in count(1):
            self._pause(self._uploads_resume_at - monotonic() if scans else 0)
            pause = min(_LONGEST_PAUSE, 0.125 * 2 ** min(tries, 10))
            try:
                answer = self._send(method, path, scans, **more)
            except NETWORK_ERRORS as error:
                trouble = f"can't be reached ({str(error) or type(error).__name__})"
            else:
                self._require_admitted(answer)
                if not _may_pass(answer, tries):
                    return answer
                trouble, pause = f"is failing ({detail_of(answer)})", retry_after(answer) or pause
                if answer.status_code == 429:
                    self._uploads_resume_at, failing_since = monotonic() + pause, None
                    self._pause(pause)
                    continue
            failing_since = failing_since or monotonic()
            if tries >= FEWEST_TRIES and monotonic() - failing_since >= patience:
                raise DependencyError(f"{self.name} {trouble}; what was finished is kept, so run this again")
            self._pause(pause)
        raise AssertionError

    def peek(self, path: str) -> httpx.Response | None:
        """One try at an optional route, which a proxy may hide."""
        try:
            return self._http.get(path, timeout=10)
        except NETWORK_ERRORS:
            return None

    def _require_admitted(self, answer: httpx.Response) -> None:
        fixes = {401: "; set INKWISE_API_KEY", 403: "", 407: "; put the proxy's password in its variable"}
        if (fix := fixes.get(answer.status_code)) is not None:
            raise DependencyError(f"{self.name} refuses this client: {detail_of(answer)}{fix}")

    def _send(self, method: str, path: str, scans: Sequence[Path], **more: Any) -> httpx.Response:
        with ExitStack() as stack:
            for scan in scans:
                upload = (printable_name(scan.name), stack.enter_context(_Upload(scan, self.stopped)))
                more["files"] = [*more["files"], ("file", upload)]
            return self._http.request(method, path, **more)

    def _pause(self, seconds: float) -> None:
        if self.stopped.wait(min(max(0, seconds), threading.TIMEOUT_MAX)):
            raise Stopped


class _Upload(io.FileIO):
    """A file whose reading stops with the run, so that Ctrl-C need not wait for a long upload."""

    def __init__(self, path: Path, stopped: threading.Event) -> None:
        super().__init__(path)
        self._stopped = stopped

    def read(self, size: int | None = -1, /) -> bytes:
        if self._stopped.is_set():
            raise Stopped
        return super().read(size)


def detail_of(answer: httpx.Response) -> str:
    """The problem document's detail, or else the status, as for a proxy's answer."""
    return str(field_of(answer, "detail") or f"{answer.status_code} {answer.reason_phrase}".strip())[:1000]


def field_of(answer: httpx.Response | None, name: str) -> Any:
    """A field of the answer's JSON, or None if it has none, as a proxy's page hasn't."""
    try:
        return answer.json()[name] if answer else None
    except (ValueError, KeyError, TypeError):
        return None


def is_the_services_problem(answer: httpx.Response) -> bool:
    return bool(answer.headers.get("Content-Type") == "application/problem+json")


def _may_pass(answer: httpx.Response, tries: int) -> bool:
    """Whether to retry. The service's own 500 gets few tries, as one page may cause it each time."""
    if answer.status_code == 500 and is_the_services_problem(answer):
        return tries < FEWEST_TRIES
    return answer.is_server_error or answer.status_code in (408, 429)


def _address(url: str) -> httpx.URL:
    try:
        address = httpx.URL(url)
        if address.scheme in ("http", "https") and address.host and not address.query:
            return address
    except httpx.InvalidURL:
        pass
    raise OptionError("--server takes a service's address, such as http://localhost:8000")
