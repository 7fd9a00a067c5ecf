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

PATIENCE_SECONDS = 300.0  # with a service that is failing. One that is only busy is waited for.
_PASSING = (408, 502, 503, 504, 507)
_LONGEST_PAUSE, _LONGEST_RETRY_AFTER = 15.0, 3600.0


class Stopped(Exception):
    """The run is over, and nobody waits for this request."""


class Connection:
    """Redirects are not followed, so the key goes nowhere else."""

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
            limits=httpx.Limits(max_connections=None),
        )

    def close(self) -> None:
        self._http.close()

    def request(
        self, method: str, path: str, scans: Sequence[Path] = (), patience: float | None = None, **more: Any
    ) -> httpx.Response:
        """An answer that asking again would not change. Every request of a batch may safely be repeated."""
        patience, failing_since = PATIENCE_SECONDS if patience is None else patience, None
        for attempt in count():
            self._pause(self._uploads_resume_at - monotonic() if scans else 0)
            pause = min(_LONGEST_PAUSE, 0.25 * 2 ** min(attempt, 10))
            try:
                answer = self._send(method, path, scans, **more)
            except httpx.TransportError as error:
                trouble = f"can't be reached ({error or type(error).__name__})"
            else:
                if answer.status_code in (401, 403):
                    fix = "; set INKWISE_API_KEY" if answer.status_code == 401 else ""
                    raise DependencyError(f"{self.name} refuses this client: {detail_of(answer)}{fix}")
                if answer.status_code != 429 and answer.status_code not in _PASSING:
                    return answer
                trouble, pause = f"is failing ({detail_of(answer)})", _retry_after(answer) or pause
                if answer.status_code == 429:
                    self._uploads_resume_at, failing_since = monotonic() + pause, None
                    self._pause(pause)
                    continue
            failing_since = failing_since or monotonic()
            if monotonic() - failing_since >= patience:
                raise DependencyError(f"{self.name} {trouble}; what was finished is kept, so run this again")
            self._pause(pause)
        raise AssertionError

    def _send(self, method: str, path: str, scans: Sequence[Path], **more: Any) -> httpx.Response:
        with ExitStack() as stack:
            for scan in scans:
                upload = (printable_name(scan.name), stack.enter_context(_Upload(scan, self.stopped)))
                more["files"] = [*more["files"], ("file", upload)]
            return self._http.request(method, path, **more)

    def _pause(self, seconds: float) -> None:
        if self.stopped.wait(max(0, seconds)):
            raise Stopped


class _Upload(io.FileIO):
    """So that Ctrl-C need not wait for a long file to be sent."""

    def __init__(self, path: Path, stopped: threading.Event) -> None:
        super().__init__(path)
        self._stopped = stopped

    def read(self, size: int | None = -1, /) -> bytes:
        if self._stopped.is_set():
            raise Stopped
        return super().read(size)


def detail_of(answer: httpx.Response) -> str:
    """A proxy's answer is no problem document."""
    try:
        return str(answer.json()["detail"])[:1000]
    except (ValueError, KeyError, TypeError):
        return f"{answer.status_code} {answer.reason_phrase}"


def _retry_after(answer: httpx.Response) -> float | None:
    seconds = answer.headers.get("Retry-After", "")
    return min(float(seconds), _LONGEST_RETRY_AFTER) if seconds.isdecimal() else None


def _address(url: str) -> httpx.URL:
    try:
        address = httpx.URL(url)
        if address.scheme in ("http", "https") and address.host and not address.query:
            return address
    except httpx.InvalidURL:
        pass
    raise OptionError("--server takes a service's address, such as http://localhost:8000")
