"""A worker's signs of life, to its supervisor and to Redis."""

import json
import os
import sys
import threading
import time
from contextlib import suppress
from typing import NamedTuple, Self

from redis import RedisError

from inkwise_workers.processes.pool import ProcessPool
from inkwise_workers.queue.page_queue import News, PageQueue, Ticket

STUCK_SECONDS = 300  # without a look at its page process, as on a share that doesn't answer


class Holding(NamedTuple):
    ticket: Ticket
    attempt: str

    @classmethod
    def parse(cls, line: bytes) -> Self | None:
        fields = json.loads(line)
        return cls(Ticket(*fields[0]), fields[1]) if fields else None


class Pulse:
    """Beats once a second, except in a worker that is stuck with a page."""

    def __init__(self, worker: str, queue: PageQueue, pool: ProcessPool) -> None:
        self._worker, self._queue, self._pool = worker, queue, pool
        self._holding: Holding | None = None
        self._lock = threading.Lock()
        self.renew()

    def start(self) -> None:
        threading.Thread(target=self._keep_beating, daemon=True).start()

    def renew(self) -> None:
        """Notes that the worker is not stuck."""
        self._stuck_at = time.monotonic() + STUCK_SECONDS

    def hold(self, holding: Holding | None) -> None:
        self.renew()
        with self._lock:
            self._holding = holding
            self._tell_supervisor()
        if holding:
            with suppress(RedisError):
                self._queue.be_present(self._worker, holding.ticket)
                self._queue.tell(News(holding.ticket, let_go=False))

    def _keep_beating(self) -> None:
        while True:
            holding = self._holding
            if holding is None or time.monotonic() < self._stuck_at:
                with self._lock:
                    self._tell_supervisor()
                with suppress(RedisError):
                    self._queue.be_present(self._worker, holding.ticket if holding else None)
            time.sleep(1)

    def _tell_supervisor(self) -> None:
        try:
            os.write(sys.stdout.fileno(), json.dumps(self._holding).encode() + b"\n")
        except BrokenPipeError:  # the supervisor is gone
            self._pool.kill()
            os._exit(1)
