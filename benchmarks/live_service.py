"""Real servers, workers and Redis as processes, for the drill, the load benchmark and the tests."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self, TypeVar

import httpx
import psutil

from inkwise_workers.processes.tied_process import TiedProcess

T = TypeVar("T")
Upload = tuple[str, bytes]  # a name and a content

INKWISE = shutil.which("inkwise", path=Path(sys.executable).parent) or "inkwise"


def eventually(condition: Callable[[], T | None], seconds: float = 120) -> T:
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"still waiting after {seconds} s")
        time.sleep(0.05)
    return value


def descendants(pid: int, marker: str, recursive: bool = True) -> list[psutil.Process]:
    """The living ones whose command line holds `marker`."""
    found = []
    for process in psutil.Process(pid).children(recursive):
        with suppress(psutil.Error):
            if process.status() != psutil.STATUS_ZOMBIE and marker in " ".join(process.cmdline()):
                found.append(process)
    return found


class Program:
    """A command that can be stopped, killed and started again. Its output collects in `log`."""

    def __init__(self, command: Sequence[object], **settings: object) -> None:
        self.command = [str(word) for word in command]
        self.variables = {f"INKWISE_{name.upper()}": str(value) for name, value in settings.items()}
        self._folder = tempfile.TemporaryDirectory(prefix="inkwise-run-")
        self._log = Path(self._folder.name, "log")

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        self._folder.cleanup()

    @property
    def log(self) -> str:
        return self._log.read_text()

    def start(self) -> None:
        variables = os.environ | self.variables | {"TMPDIR": self._folder.name}
        with self._log.open("ab") as log:
            self.process = TiedProcess(self.command, stdout=log, stderr=subprocess.STDOUT, env=variables)

    def stop(self, number: int = signal.SIGTERM) -> int:
        """Signals the whole process group, as a terminal does."""
        os.killpg(self.process.pid, number)
        return self.process.wait(120)

    def kill(self) -> None:
        self.process.close()

    def descendants(self, marker: str = "") -> list[psutil.Process]:
        return descendants(self.process.pid, marker)

    def workers(self) -> list[psutil.Process]:
        return self.descendants("inkwise_workers.queue.worker")


class OutsideRedis(Program):
    def __init__(self) -> None:
        super().__init__(["redis-server", "--port", 0])
        self._data, socket = Path(self._folder.name, "data"), Path(self._folder.name, "redis.sock")
        self._data.mkdir()
        self.command += ["--unixsocket", str(socket), "--dir", str(self._data), "--appendonly", "yes"]
        self.url = f"unix://{socket}"

    def erase(self) -> None:
        for file in [path for path in self._data.rglob("*") if path.is_file()]:
            file.unlink()


class Workers(Program):
    def __init__(self, data: Path, redis: OutsideRedis, count: int = 1, **settings: object) -> None:
        command = [INKWISE, "worker", "--data", data, "--redis", redis.url, "--workers", count]
        super().__init__(command, **settings)


class Server(Program):
    """On a free loopback port, which is another after each start."""

    def __init__(self, data: Path, workers: int = 1, **settings: object) -> None:
        super().__init__([INKWISE, "serve", "--port", 0, "--data", data, "--workers", workers], **settings)
        self.data = data
        self.http = httpx.Client(timeout=180, trust_env=False)

    def __exit__(self, *_: object) -> None:
        self.http.close()
        super().__exit__()

    def start(self) -> None:
        earlier = len(self.log) if self._log.exists() else 0
        super().start()

        def port() -> re.Match[str] | None:
            if self.process.poll() is not None:
                raise RuntimeError(f"inkwise serve ended: {self.log[earlier:]}")
            return re.search(r"Inkwise is at http://\S+:(\d+) ", self.log[earlier:])

        try:
            self.url = f"http://127.0.0.1:{eventually(port)[1]}"
        except BaseException:
            self.kill()
            raise
        self.http.base_url = httpx.URL(self.url)

    def wait_for_workers(self, count: int = 1) -> None:
        eventually(lambda: self.http.get("/readyz").json().get("workers") == count)

    def post(
        self, *files: Upload, route: str = "/v1/jobs", headers: dict[str, str] | None = None, **fields: Any
    ) -> httpx.Response:
        return self.http.post(route, files=[("file", file) for file in files], data=fields, headers=headers)

    def submit(self, *files: Upload, **fields: Any) -> str:
        """The job's URL."""
        return self.post(*files, **fields).raise_for_status().headers["Location"]

    def job(self, url: str, wait: float = 0) -> Any:
        return self.http.get(url, params={"wait": wait}).raise_for_status().json()

    def ended(self, url: str) -> Any:
        return self.job(url, wait=150)
