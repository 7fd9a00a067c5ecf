"""The time limit of a page. It counts the page's own CPU time, so that a busy machine fails none."""

import time
from contextlib import suppress

import psutil
from pydantic import Field

from inkwise.model.errors import InkwiseError
from inkwise.model.settings import EnvironmentSettings

CLOCK_FACTOR = 10  # a process that hangs uses no CPU, so the clock has a limit too: this many times as long


class TimeLimit(EnvironmentSettings):
    page_seconds: float = Field(default=300, gt=0, le=86_400, description="The CPU time of one page.")


class PageTimeout(InkwiseError):
    """The call ran past its time limit, and the child was killed."""


class Stopwatch:
    """Times one task of a process, with the programs that the process starts."""

    def __init__(self, pid: int, limit: float) -> None:
        self._process, self._limit = psutil.Process(pid), limit
        self._cpu_before = _cpu_seconds(self._process)
        self._elapsed, self._looked_at = 0.0, time.monotonic()

    def check(self, is_paused: bool = False) -> None:
        """Raises PageTimeout past a limit. With `is_paused`, the time since the last check doesn't count."""
        before, self._looked_at = self._looked_at, time.monotonic()
        self._elapsed += 0 if is_paused else self._looked_at - before
        if self._elapsed < self._limit:  # so a page that is spread over many cores has at least this long
            return
        if self._cpu_used() >= self._limit:
            raise PageTimeout(f"not finished within the time limit of {self._limit:g} s")
        if self._elapsed >= CLOCK_FACTOR * self._limit:
            raise PageTimeout(f"it hung for {CLOCK_FACTOR} times the time limit of {self._limit:g} s")

    def _cpu_used(self) -> float:
        family = [self._process]
        with suppress(psutil.Error):
            family += self._process.children(recursive=True)
        return sum(map(_cpu_seconds, family)) - self._cpu_before


def _cpu_seconds(process: psutil.Process) -> float:
    """The process's CPU seconds, with those of its children that have ended."""
    try:
        times = process.cpu_times()
    except psutil.Error:
        return 0
    return float(times.user + times.system + times.children_user + times.children_system)
