"""The process pool for an event loop, which must neither decode a file nor wait for one."""

import copy
import time
from collections import defaultdict
from contextlib import nullcontext
from typing import Self

from anyio import CapacityLimiter, Semaphore, from_thread, to_thread

from inkwise_workers.processes.page_process import PageCrash
from inkwise_workers.processes.pool import ProcessPool
from inkwise_workers.processes.task import Result, Task

_FURTHER_PAGE = 1 / 20  # of the time limit: assembling a page costs far less than searching it
_GRACE_SECONDS = 1.0  # a task that is over so soon costs less than starting a new process


class AsyncPool:
    def __init__(self, size: int, page_seconds: float) -> None:
        self._pool = ProcessPool(size, page_seconds)
        self._limiter = CapacityLimiter(size)
        self._shares: defaultdict[str, Semaphore] = defaultdict(lambda: Semaphore(max(1, size - 1)))
        self._owner = ""
        self.preload, self.close = self._pool.preload, self._pool.close
        self.close_idle = self._pool.close_idle

    def for_owner(self, name: str) -> Self:
        """A view of the pool in which this owner leaves one process to the others."""
        view = copy.copy(self)
        view._owner = name
        return view

    async def run(self, task: Task[Result], pages: int = 1) -> Result:
        """Runs a task over that many pages. Cancelling the caller kills the task."""
        allowance = 1 + (pages - 1) * _FURTHER_PAGE
        async with self._shares[self._owner] if self._owner else nullcontext():
            return await to_thread.run_sync(self._run, task, allowance, limiter=self._limiter)

    def _run(self, task: Task[Result], allowance: float) -> Result:
        started = time.monotonic()

        def watch() -> None:
            if time.monotonic() - started > _GRACE_SECONDS:
                from_thread.check_cancelled()

        try:
            return self._pool.run(task, allowance, watch)
        except PageCrash:  # the input may be innocent of that death
            if self._pool.is_closed:
                raise
            return self._pool.run(task, allowance, watch)
