"""Admits pages by their size, so that very large ones don't run at once beyond the machine's memory.

A budget is a nameless file that page processes inherit. Each of its bytes stands for some memory, and a
process takes that memory by locking the byte. So the kernel gives back the share of a process that dies.
"""

import fcntl
import math
import os
import tempfile
import time
import weakref
from contextlib import suppress
from typing import TYPE_CHECKING, Any, BinaryIO, Self

from inkwise_workers.processes.capacity import BYTES_PER_WORKER, usable_memory

if TYPE_CHECKING:
    from inkwise.model.page import Page
    from inkwise.options import Options

BYTES_PER_PIXEL = 42  # of a page at the size that it is searched at
_RESTING_BYTES = BYTES_PER_WORKER // 2  # what a process holds while it waits: the engines and a scan
_UNIT = 1 << 26
_VARIABLE = "INKWISE_MEMORY_BUDGET_FD"
# Locks beyond the file's end. Whoever holds the turnstile is served next, so a large page is not starved.
_TURNSTILE, _WAITING = 1 << 30, (1 << 30) + 1


class MemoryBudget:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        weakref.finalize(self, file.close)

    @classmethod
    def for_processes(cls, count: int, memory: int | None = None) -> Self:
        """A budget of `memory` bytes, by default all. Ordinary pages never wait for one another."""
        memory = max(usable_memory() if memory is None else memory, count * BYTES_PER_WORKER)
        file = tempfile.TemporaryFile()  # noqa: SIM115
        file.truncate((memory - count * _RESTING_BYTES) // _UNIT)
        return cls(file)

    @classmethod
    def inherited(cls) -> Self | None:
        """The parent's budget, in a process that was started with `handed_on`."""
        number = os.environ.get(_VARIABLE)
        return cls(os.fdopen(int(number), "r+b", closefd=False)) if number else None

    def handed_on(self, environment: dict[str, str]) -> dict[str, Any]:
        """The arguments of `start_module` for a process that shares this budget."""
        number = self._file.fileno()
        return {"environment": environment | {_VARIABLE: str(number)}, "pass_fds": [number]}

    def take(self, size: int) -> None:
        """Waits until this process may grow to `size` bytes. One that needs more than all runs alone."""
        units = os.fstat(self._file.fileno()).st_size
        wanted = min(math.ceil((max(size, BYTES_PER_WORKER) - _RESTING_BYTES) / _UNIT), units)
        self.give_back()
        fcntl.lockf(self._file, fcntl.LOCK_EX, 1, _WAITING + os.getpid())
        fcntl.lockf(self._file, fcntl.LOCK_EX, 1, _TURNSTILE)
        held: set[int] = set()
        while True:
            for unit in range(units):
                if len(held) < wanted and self._try_to_lock(unit):
                    held.add(unit)
            if len(held) == wanted:
                break
            time.sleep(0.1)
        fcntl.lockf(self._file, fcntl.LOCK_UN, 0, _TURNSTILE)

    def give_back(self) -> None:
        fcntl.lockf(self._file, fcntl.LOCK_UN)

    def keeps_waiting(self, pid: int) -> bool:
        """Whether that process is waiting in `take`."""
        if not self._try_to_lock(_WAITING + pid):
            return True
        fcntl.lockf(self._file, fcntl.LOCK_UN, 1, _WAITING + pid)
        return False

    def _try_to_lock(self, byte: int) -> bool:
        with suppress(BlockingIOError, PermissionError):
            fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, byte)
            return True
        return False


def admit(page: "Page", options: "Options") -> "Page":
    """In a page process, waits until there is memory for the page. It is held until the task ends."""
    if budget := MemoryBudget.inherited():
        scale = options.scale if isinstance(options.scale, int) else 1.0
        if options.dpi and (dpi := options.input_dpi or page.dpi):
            scale = max(1.0, options.dpi / dpi)
        height, width = page.pixels.shape[:2]
        budget.take(round(height * width * scale**2 * BYTES_PER_PIXEL))
    return page
