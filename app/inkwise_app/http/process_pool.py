"""Page processes for an event loop, which must neither decode a file nor wait for one."""

from typing import Any

from anyio import CapacityLimiter, to_thread

from inkwise_workers.processes.page_process import PageCrash, PageProcess


class ProcessPool:
    """The last one used is used next, so the others start only when calls overlap."""

    def __init__(self, size: int, time_limit: float) -> None:
        self._time_limit = time_limit
        self._all = [PageProcess() for _ in range(size)]
        self._idle = list(self._all)
        self._limiter = CapacityLimiter(size)
        self._closed = False

    def preload(self, module: str) -> None:
        self._idle[-1].preload(module)

    async def call(self, function: str, payload: Any, pages: int = 1) -> Any:
        """The time limit grows a little with the number of `pages` that the call goes through."""
        limit = self._time_limit * (1 + (pages - 1) / 20)
        return await to_thread.run_sync(self._call, function, payload, limit, limiter=self._limiter)

    def _call(self, function: str, payload: Any, limit: float) -> Any:
        process = self._idle.pop()
        try:
            return process.call(function, payload, limit)
        except PageCrash:
            if self._closed:
                raise
            return process.call(function, payload, limit)  # the input may be innocent of that death
        finally:
            self._idle.append(process)

    def close(self) -> None:
        self._closed = True
        for process in self._all:
            if process in self._idle:
                process.close()
            else:
                process.kill()
