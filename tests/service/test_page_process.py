import errno
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from benchmarks.live_service import eventually
from inkwise.model.errors import DependencyError
from inkwise_workers.processes.page_process import PageBug, PageCrash, PageProcess, PageTimeout
from tests.service.processes import ABORT_THE_PAGE_PROCESS, is_gone

CALLS = "tests.service.child_calls"


@pytest.fixture(scope="module")
def process():
    with PageProcess() as process:
        yield process


def test_the_child_outlives_its_starting_thread_and_polite_signals(process):
    with ThreadPoolExecutor(1) as thread:
        pid, _ = thread.submit(process.call, f"{CALLS}:echo", None, 60).result()
    psutil.Process(pid).send_signal(signal.SIGTERM)
    psutil.Process(pid).send_signal(signal.SIGINT)
    large = "é\n" * 200_000
    assert process.call(f"{CALLS}:echo", large, 60) == [pid, large]


def test_errors_keep_their_kind(process):
    with pytest.raises(DependencyError, match=r"^install it$"):
        process.call(f"{CALLS}:refuse", "install it", 60)
    with pytest.raises(OSError) as raised:
        process.call(f"{CALLS}:fill_disk", None, 60)
    assert raised.value.errno == errno.ENOSPC
    with pytest.raises(PageBug, match="TypeError"):
        process.call("math:sqrt", "four", 60)


def test_a_crash_and_a_hang_cost_only_their_own_call(process, tmp_path):
    with pytest.raises(PageCrash, match="signal 6"):
        process.call(f"{CALLS}:abort", None, 60)
    with pytest.raises(PageTimeout, match=r"0\.5 s"):
        process.call(f"{CALLS}:hang", str(tmp_path / "pids"), 0.5)
    assert process.call("math:sqrt", 4, 60) == 2


def test_a_hung_child_and_its_programs_die_with_a_killed_parent(tmp_path):
    pids = tmp_path / "pids"
    script = (
        "from inkwise_workers.processes.page_process import PageProcess\n"
        f"import sys; sys.path[:] = {sys.path!r}\n"
        f"PageProcess().call('{CALLS}:hang', {str(pids)!r}, 600)"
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
