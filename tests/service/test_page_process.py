import errno
import math
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from benchmarks.live_service import eventually
from inkwise.model.errors import DependencyError
from inkwise_workers.processes.admission import MemoryBudget
from inkwise_workers.processes.page_process import PageBug, PageCrash, PageProcess
from inkwise_workers.processes.pool import ProcessPool
from inkwise_workers.processes.task import ChildModule, Task
from inkwise_workers.processes.time_limit import PageTimeout
from tests.service.processes import ABORT_THE_PAGE_PROCESS, is_gone

calls = ChildModule("tests.service.child_calls")


@pytest.fixture(scope="module")
def process():
    with PageProcess(MemoryBudget.for_processes(1)) as process:
        yield process


def test_the_child_outlives_its_starting_thread_and_polite_signals(process):
    with ThreadPoolExecutor(1) as thread:
        pid, _ = thread.submit(process.run, Task(calls.echo, None), 60).result()
    psutil.Process(pid).send_signal(signal.SIGTERM)
    psutil.Process(pid).send_signal(signal.SIGINT)
    large = "é\n" * 200_000
    assert process.run(Task(calls.echo, large), 60) == [pid, large]


def test_a_pool_closes_only_the_processes_that_have_long_been_idle():
    with ProcessPool(2) as pool:
        pid = pool.run(Task(os.getpid))
        pool.close_idle(3600)
        assert pool.run(Task(os.getpid)) == pid
        pool.close_idle(0)
        assert is_gone(pid)
        assert pool.run(Task(os.getpid)) != pid


def test_errors_keep_their_kind(process):
    with pytest.raises(DependencyError, match=r"^install it$"):
        process.run(Task(calls.refuse, "install it"), 60)
    with pytest.raises(OSError) as raised:
        process.run(Task(calls.fill_disk, None), 60)
    assert raised.value.errno == errno.ENOSPC
    with pytest.raises(PageBug, match="TypeError"):
        process.run(Task(math.sqrt, "four"), 60)


def test_a_crash_and_a_hang_cost_only_their_own_call(process, tmp_path):
    with pytest.raises(PageCrash, match="signal 6"):
        process.run(Task(calls.abort, None), 60)
    with pytest.raises(PageTimeout, match=r"0\.5 s"):
        process.run(Task(calls.hang, str(tmp_path / "pids")), 0.5)
    assert process.run(Task(math.sqrt, 4), 60) == 2


def test_time_without_a_core_counts_only_toward_a_much_longer_limit(process):
    assert process.run(Task(time.sleep, 1.5), 0.5) is None
    with pytest.raises(PageTimeout, match=r"hung for 10 times the time limit of 0\.1 s"):
        process.run(Task(time.sleep, 600), 0.1)


def test_the_cpu_time_of_a_tasks_programs_counts_and_that_of_earlier_tasks_does_not(process):
    process.run(Task(calls.spin, 0.6), 60)
    assert process.run(Task(time.sleep, 1), 0.5) is None
    with pytest.raises(PageTimeout, match=r"not finished within the time limit of 0\.5 s"):
        process.run(Task(os.system, "while :; do :; done"), 0.5)


def test_a_hung_child_and_its_programs_die_with_a_killed_parent(tmp_path):
    pids = tmp_path / "pids"
    script = (
        "from inkwise_workers.processes.pool import ProcessPool\n"
        f"import sys; sys.path[:] = {sys.path!r}\n"
        "from inkwise_workers.processes.task import Task\n"
        "from tests.service.child_calls import hang\n"
        f"ProcessPool(1).run(Task(hang, {str(pids)!r}))"
    )
    with subprocess.Popen([sys.executable, "-c", script]) as parent:
        try:
            children = eventually(lambda: pids.exists() and pids.read_text().split())
        finally:
            parent.kill()
    eventually(lambda: all(is_gone(int(pid)) for pid in children), 20)


def test_the_stand_in_programs_abort_no_parent_but_a_page_process():
    script = "import subprocess; subprocess.run(input(), shell=True); print('spared')"
    parent = subprocess.run(
        [sys.executable, "-c", script], input=ABORT_THE_PAGE_PROCESS, capture_output=True, text=True
    )
    assert (parent.returncode, parent.stdout) == (0, "spared\n")


@pytest.mark.parametrize(
    "parent", ["inkwise_app.api.server", "inkwise_app.batch.once", "inkwise_workers.queue.worker"]
)
def test_parents_leave_the_engine_to_their_page_processes(parent):
    script = f"import sys, {parent}; print(*{{'cv2', 'tesserocr', 'inkwise.pipeline'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == []
