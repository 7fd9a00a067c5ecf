"""The process pool for an event loop, which must neither decode a file nor wait for one."""

from anyio import CapacityLimiter, from_thread, to_thread

from inkwise_workers.processes.page_process import PageCrash
from inkwise_workers.processes.pool import ProcessPool
from inkwise_workers.processes.task import Result, Task

_FURTHER_PAGE = 1 / 20  # of the time limit: assembling a page costs far less than searching it


class AsyncPool:
    def __init__(self, size: int, page_seconds: float) -> None:
        self._pool = ProcessPool(size, page_seconds)
        self._limiter = CapacityLimiter(size)
        self._closed = False
        self.preload = self._pool.preload

    async def run(self, task: Task[Result], pages: int = 1) -> Result:
        """`pages` is how many the task goes through. Cancelling the caller kills the task."""
        allowance = 1 + (pages - 1) * _FURTHER_PAGE
        return await to_thread.run_sync(self._run, task, allowance, limiter=self._limiter)

    def _run(self, task: Task[Result], allowance: float) -> Result:
        try:
            return self._pool.run(task, allowance, from_thread.check_cancelled)
        except PageCrash:  # the input may be innocent of that death
            if self._closed:
                raise
            return self._pool.run(task, allowance, from_thread.check_cancelled)

    def close(self) -> None:
        self._closed = True
        self._pool.close()
