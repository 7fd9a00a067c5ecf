"""Runs calls side by side, each in a page process that can be killed."""

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice
from queue import LifoQueue
from typing import Any, Self, TypeVar

from inkwise_workers.processes.page_process import PageProcess, TimeLimit

_Item = TypeVar("_Item")
_Outcome = TypeVar("_Outcome")


class Pool:
    def __init__(self, size: int) -> None:
        self.size = size
        self._page_seconds = TimeLimit().page_seconds
        self._processes = [PageProcess() for _ in range(size)]
        self._idle: LifoQueue[PageProcess] = LifoQueue()  # the last used is the warmest
        for process in self._processes:
            self._idle.put(process)
        self._threads = ThreadPoolExecutor(size)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown()
        for process in self._processes:
            process.close()

    def call(self, function: str, payload: Any, pages: int = 1) -> Any:
        """With the time limit of that many pages."""
        process = self._idle.get()
        try:
            return process.call(
                f"inkwise_app.batch.{function}", payload, min(pages * self._page_seconds, 1e6)
            )
        finally:
            self._idle.put(process)

    def each(
        self, work: Callable[[_Item], _Outcome], items: Iterable[_Item]
    ) -> Generator[_Outcome, None, None]:
        """Outcomes in the order that they end. Leaving early, as on Ctrl-C, kills what is running."""
        waiting = iter(items)
        running: set[Future[_Outcome]] = set()
        try:
            while True:
                running |= {
                    self._threads.submit(work, item) for item in islice(waiting, self.size - len(running))
                }
                if not running:
                    return
                ended, running = wait(running, return_when=FIRST_COMPLETED)
                yield from (future.result() for future in ended)
        finally:
            while running:  # a thread may be just about to start its process
                for process in self._processes:
                    process.kill()
                running = wait(running, timeout=0.05).not_done
