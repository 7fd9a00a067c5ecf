"""A private Redis on a unix socket. It saves nothing, since the store is the truth."""

import hashlib
import logging
import os
import shutil
import stat
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from subprocess import DEVNULL
from urllib.parse import quote

from inkwise.model.errors import DependencyError, InkwiseError
from inkwise_workers.logs import log
from inkwise_workers.processes.tied_process import TiedProcess, describe_exit

MAX_SOCKET_PATH = 100
START_SECONDS = 10


def embedded_url(data: Path) -> str:
    """Where `inkwise serve` on this machine keeps the Redis of a data folder."""
    return f"unix://{quote(str(_socket_path(data)))}"


@contextmanager
def embedded_redis(data: Path) -> Iterator[str]:
    """Runs Redis, restarts it if it dies or loses its socket, and gives its URL. Own the store first."""
    program = shutil.which("redis-server") or shutil.which("valkey-server")
    if program is None:
        raise DependencyError("Redis is missing: run `sudo apt install redis-server`, or give --redis URL")
    socket = _socket_path(data)
    stopping = threading.Event()
    keeper = threading.Thread(target=_keep, args=(program, socket, _start(program, socket), stopping))
    keeper.start()
    try:
        yield embedded_url(data)
    finally:
        stopping.set()
        keeper.join()
        shutil.rmtree(socket.parent, ignore_errors=True)


def _keep(program: str, socket: Path, server: TiedProcess, stopping: threading.Event) -> None:
    socket_due = time.monotonic() + START_SECONDS
    while not stopping.wait(0.2):
        if socket.is_socket():
            socket_due = 0
        if (cause := _fault(server, socket, socket_due)) and not stopping.wait(1):
            log("redis_died", logging.WARNING, cause=cause)
            server.close()
            socket_due = time.monotonic() + START_SECONDS
            try:
                server = _start(program, socket)
            except (OSError, InkwiseError) as error:
                log("redis_not_started", logging.ERROR, cause=str(error))
    server.close()


def _fault(server: TiedProcess, socket: Path, socket_due: float) -> str | None:
    if (status := server.poll()) is not None:
        return f"Redis {describe_exit(status)}"
    if time.monotonic() > socket_due and not socket.is_socket():  # cleaners of /tmp remove old files
        return "Redis's socket was removed"
    return None


def _start(program: str, socket: Path) -> TiedProcess:
    _make_private(socket.parent)
    socket.unlink(missing_ok=True)
    settings = {"port": "0", "unixsocket": str(socket), "unixsocketperm": "600", "save": ""}
    flags = [word for name, value in settings.items() for word in (f"--{name}", value)]
    return TiedProcess([program, *flags], cwd=socket.parent, stdin=DEVNULL, stdout=DEVNULL)


def _socket_path(data: Path) -> Path:
    """The socket's path, in the temporary folder: at about 100 bytes, it can't be under a deep one."""
    digest = hashlib.sha256(os.fsencode(data)).hexdigest()[:16]
    relative = Path(f"inkwise-{os.getuid()}-{digest}", "redis.sock")
    path = tempfile.gettempdir() / relative
    return path if len(os.fsencode(path)) <= MAX_SOCKET_PATH else "/tmp" / relative


def _make_private(folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    facts = folder.lstat()
    if not stat.S_ISDIR(facts.st_mode) or facts.st_uid != os.getuid() or facts.st_mode & 0o077:
        raise InkwiseError(f"{folder} is not this user's private folder: remove it, or set TMPDIR")
