"""Runs tasks side by side, each in a page process that can be killed."""

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from itertools import islice
from queue import Empty, LifoQueue
from types import ModuleType
from typing import Self, TypeVar

from inkwise_workers.processes.admission import MemoryBudget
from inkwise_workers.processes.page_process import PageProcess, Watch
from inkwise_workers.processes.task import Result, Task
from inkwise_workers.processes.time_limit import TimeLimit

_Item = TypeVar("_Item")


class ProcessPool:
    """A pool of page processes. The last used is used next, so others start only when tasks overlap."""

    def __init__(
        self, size: int, page_seconds: float | None = None, budget: MemoryBudget | None = None
    ) -> None:
        """Pass `budget` if the pool shares the machine's memory with others."""
        self.size = size
        self.is_closed = False
        self._page_seconds = page_seconds or TimeLimit.load().page_seconds
        budget = budget or MemoryBudget.for_processes(size)
        self._processes = [PageProcess(budget) for _ in range(size)]
        self._idle: LifoQueue[PageProcess] = LifoQueue()
        for process in self._processes:
            self._idle.put(process)
        self._last_used = dict.fromkeys(self._processes, 0.0)
        self._threads = ThreadPoolExecutor(size)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def run(self, task: Task[Result], pages: float = 1, watch: Watch | None = None) -> Result:
        """Waits for a free process, and gives the task the time limit of that many pages."""
        with self._borrowed() as process:
            return process.run(task, pages * self._page_seconds, watch)

    def preload(self, module: ModuleType) -> None:
        """Starts a process and imports the module, so that the first task doesn't wait for that."""
        with self._borrowed() as process:
            process.preload(module.__name__)

    def each(self, work: Callable[[_Item], Result], items: Iterable[_Item]) -> Generator[Result, None, None]:
        """Results in the order that they end. Leaving early, as on Ctrl-C, kills what is running."""
        return side_by_side(work, items, self._threads, self.size, self.kill)

    def close_idle(self, seconds: float) -> None:
        """Free the memory of the processes that have had no task for so long. They start again on demand."""
        idle = []
        with suppress(Empty):
            while True:
                idle.append(self._idle.get_nowait())
        for process in reversed(idle):
            if time.monotonic() - self._last_used[process] >= seconds:
                process.close()
            self._idle.put(process)

    def kill(self) -> None:
        """Make the running tasks raise PageCrash."""
        for process in self._processes:
            process.kill()

    def close(self) -> None:
        self.is_closed = True
        self._threads.shutdown()
        self.kill()
        for process in list(self._idle.queue):  # a busy one is closed by the task that it fails
            process.close()

    @contextmanager
    def _borrowed(self) -> Iterator[PageProcess]:
        process = self._idle.get()
        try:
            yield process
        finally:
            self._last_used[process] = time.monotonic()
            self._idle.put(process)


def side_by_side(
    work: Callable[[_Item], Result],
    items: Iterable[_Item],
    threads: ThreadPoolExecutor,
    at_once: int,
    stop: Callable[[], None],
) -> Generator[Result, None, None]:
    """Results in the order that they end. On leaving early, `stop` must make the running work return."""
    waiting = iter(items)
    running: set[Future[Result]] = set()
    try:
        while True:
            running |= {threads.submit(work, item) for item in islice(waiting, at_once - len(running))}
            if not running:
                return
            ended, running = wait(running, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in ended)
    finally:
        while running:  # a thread may be just about to start its process
            stop()
            running = wait(running, timeout=0.05).not_done
