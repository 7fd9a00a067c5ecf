"""Pages wait for memory by their size."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from benchmarks.live_service import eventually
from inkwise_workers.processes.admission import MemoryBudget
from inkwise_workers.processes.page_process import PageCrash
from inkwise_workers.processes.pool import ProcessPool
from inkwise_workers.processes.task import ChildModule, Task
from tests.service.scans import QUICK, scan

calls = ChildModule("tests.service.child_calls")
GIB = 1 << 30
A4, BROADSHEET = 9, 55  # megapixels


class Pages:
    """Two processes, on a machine with memory for a broadsheet and an ordinary page."""

    def __init__(self, threads, folder):
        self.budget = MemoryBudget.for_processes(2, 7 * GIB // 2)
        self.pool, self._threads, self._folder = ProcessPool(2, budget=self.budget), threads, folder

    def start(self, name, megapixels, limit=300, **options):
        """The task, and the file that it makes when it is admitted."""
        task = Task(calls.hold_page, megapixels, self._folder / name, **options)
        return self._threads.submit(self.pool.run, task, limit / 300), self._folder / name

    def one_waits(self):
        children = [process._child for process in self.pool._processes]
        return any(self.budget.keeps_waiting(child.pid) for child in children if child)


@pytest.fixture
def pages(tmp_path):
    with ThreadPoolExecutor(2) as threads:
        pages = Pages(threads, tmp_path)
        with pages.pool:
            yield pages


@pytest.mark.parametrize("sizes", [(A4, A4), (BROADSHEET, A4)])
def test_pages_that_fit_run_at_once(pages, sizes):
    started = [pages.start(str(index), size) for index, size in enumerate(sizes)]
    eventually(lambda: all(admitted.exists() for _, admitted in started))


@pytest.mark.parametrize(("size", "options"), [(BROADSHEET, {}), (A4, {"scale": 3}), (A4, {"dpi": 2400})])
def test_large_pages_take_turns_and_a_killed_one_gives_its_memory_back(pages, size, options):
    first, first_admitted = pages.start("first", BROADSHEET)
    pid = eventually(lambda: first_admitted.exists() and first_admitted.read_text())
    _, second_admitted = pages.start("second", size, **options)
    eventually(pages.one_waits)
    time.sleep(0.3)
    assert not second_admitted.exists()
    os.kill(int(pid), signal.SIGKILL)
    assert isinstance(first.exception(), PageCrash)
    eventually(second_admitted.exists)


def test_the_wait_does_not_count_toward_the_time_limit(pages):
    _, first_admitted = pages.start("first", BROADSHEET)
    eventually(first_admitted.exists)
    second, second_admitted = pages.start("second", BROADSHEET, limit=0.2)
    eventually(pages.one_waits)
    time.sleep(2.5)
    first_admitted.unlink()
    eventually(lambda: second_admitted.exists() or second.done())
    second_admitted.unlink()
    assert second.result() is None


def test_a_workers_page_waits_for_the_memory_of_its_service(server):
    [worker] = server.workers()
    number = worker.environ()["INKWISE_MEMORY_BUDGET_FD"]
    with Path(f"/proc/{server.process.pid}/fd/{number}").open("r+b") as file:
        budget = MemoryBudget(file)
        budget.take(1000 * GIB)
        url = server.submit(scan(), **QUICK)
        eventually(lambda: any(budget.keeps_waiting(child.pid) for child in worker.children()))
        assert server.job(url, wait=0.5)["ended_at"] is None
    assert server.ended(url)["status"] == "done"
