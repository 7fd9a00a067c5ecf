"""Whatever happens after the 202, a job ends as done, or as failed with a cause."""

import json
import os
import shutil
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import psutil

from benchmarks.fault_drill import run_drill
from benchmarks.live_service import OutsideRedis, Server, Workers, descendants, eventually
from inkwise_workers.queue import supervisor
from inkwise_workers.queue.page_queue import PageQueue
from inkwise_workers.settings import WorkerSettings
from inkwise_workers.store.job_store import JobStore
from tests.service.processes import is_gone
from tests.service.scans import QUICK, assert_problem, scan


def start_hanging(server, tesseract, *files):
    tesseract.hang()
    url = server.submit(*(files or [scan()]), **tesseract.OPTIONS)
    eventually(lambda: tesseract.is_called and server.job(url)["status"] == "running")
    return url


def folder_of(server, url):
    return server.data / "jobs" / url.rpartition("/")[2]


def test_a_killed_worker_is_replaced_and_its_page_runs_again(server, tesseract):
    url = start_hanging(server, tesseract)
    [worker] = server.workers()
    worker.kill()
    eventually(lambda: list(folder_of(server, url).glob("attempts/1/*.death.json")))
    tesseract.behave()
    assert server.ended(url)["status"] == "done"


def test_a_page_that_kills_three_workers_fails_alone(server, tesseract):
    tesseract.abort()
    poison, innocent = server.submit(scan(), **tesseract.OPTIONS), server.submit(scan(), **QUICK)
    job = server.ended(poison)
    assert job["status"] == "failed"
    assert "killed 3 workers" in job["error"] and "signal 6" in job["error"]
    assert server.ended(innocent)["status"] == "done"


def test_cancel_and_delete_stop_a_running_page(server, tesseract):
    cancelled = start_hanging(server, tesseract, scan(), scan(1))
    assert server.http.post(f"{cancelled}/cancel").json()["status"] == "cancelled"
    erased = server.submit(scan(), **tesseract.OPTIONS)
    eventually(lambda: server.job(erased)["status"] == "running")
    server.http.delete(erased)
    assert server.ended(server.submit(scan(), **QUICK))["status"] == "done"  # Tesseract still hangs
    assert not folder_of(server, erased).exists()
    assert [row["status"] for row in server.http.get(f"{cancelled}/pages").json()["pages"]] == [
        "cancelled"
    ] * 2


def test_single_pages_do_not_wait_behind_a_long_job(server, tesseract):
    blocker = start_hanging(server, tesseract)
    long, single = server.submit(*[scan()] * 12, **QUICK), server.submit(scan(), **QUICK)
    with ThreadPoolExecutor(1) as sender:
        urgent = sender.submit(server.post, scan(), route="/v1/binarize", reference="urgent", **QUICK)
        eventually(lambda: urgent_is_queued(server))
        tesseract.behave()
        assert urgent.result().status_code == 200
    ids = {
        server.ended(url)["id"]: name for name, url in (("long", long), ("single", single), ("b", blocker))
    }
    lines = [json.loads(line) for line in server.log.splitlines() if '"event": "page"' in line]
    order = [ids.get(line["job"], line["reference"]) for line in lines]
    order = order[order.index("b") :]
    assert order[1] == "urgent"
    assert order.index("single") <= 5


def urgent_is_queued(server):
    [redis] = server.descendants("redis-server")
    queue = PageQueue(f"unix://{redis.cwd()}/redis.sock", JobStore(server.data).id)
    return queue.lanes[0].count


def test_the_embedded_redis_comes_back(server, tesseract):
    url = start_hanging(server, tesseract, scan(), scan(1))
    [redis] = server.descendants("redis-server")
    redis.kill()
    tesseract.behave()
    assert server.ended(url)["status"] == "done"
    server.wait_for_workers()


def test_the_embedded_redis_comes_back_when_its_socket_is_removed(server):
    [redis] = server.descendants("redis-server")
    socket = Path(redis.cwd(), "redis.sock")
    shutil.rmtree(socket.parent)
    eventually(socket.is_socket)
    assert server.ended(server.submit(scan(), **QUICK))["status"] == "done"
    assert is_gone(redis.pid)
    server.wait_for_workers()


def test_a_second_serve_on_the_same_data_is_refused(server):
    second = subprocess.run(server.command, capture_output=True, text=True, timeout=120)
    assert second.returncode == 1
    assert "already using" in second.stderr and "Traceback" not in second.stderr


def test_kills_and_drains_lose_nothing(tmp_path, tesseract):
    server = Server(tmp_path)
    server.variables["PATH"] = tesseract.path
    with server:
        url = start_hanging(server, tesseract, scan(), scan(1))
        children = server.descendants()
        os.kill(server.process.pid, signal.SIGKILL)
        eventually(lambda: all(is_gone(child.pid) for child in children))

        server.kill()
        tesseract.hang()
        server.start()  # over the stale socket
        eventually(lambda: tesseract.is_called)
        children = server.descendants()
        os.killpg(server.process.pid, signal.SIGINT)
        for worker in server.workers():
            worker.terminate()  # as systemd would
        eventually(lambda: "draining" in server.log)
        tesseract.behave()
        assert server.stop() == 0
        assert all(is_gone(child.pid) for child in children)

    job = folder_of(server, url)
    assert [page.name for page in job.glob("pages/*")] == ["1"]
    assert not list(job.glob("attempts/*/*.death.json"))  # restarts don't count


def test_a_hanging_page_fails_at_the_time_limit_and_later_expires(tmp_path, tesseract):
    server = Server(tmp_path, page_seconds=0.3, keep_days=3 / 86_400)
    server.variables["PATH"] = tesseract.path
    with server:
        tesseract.hang()
        url = server.submit(scan(), **tesseract.OPTIONS)
        assert "time limit of 0.3 s" in server.ended(url)["error"]
        eventually(lambda: server.http.get(url).status_code == 404)
        assert not folder_of(server, url).exists()


def test_work_goes_on_after_an_outage_a_full_disk_and_a_frozen_worker(tmp_path, monkeypatch):
    with OutsideRedis() as redis, Server(tmp_path, workers=0, redis=redis.url) as server:
        redis.kill()
        assert_problem(server.http.get("/readyz"), 503, "Redis is down")
        url = server.submit(scan(), scan(1), **QUICK)
        redis.start()
        with Workers(tmp_path, redis, min_free_mb=1e12) as short_of_space:
            eventually(lambda: "paused_for_disk_space" in short_of_space.log)
            assert server.job(url, wait=0.5)["status"] == "queued"
            assert short_of_space.stop() == 0
        with supervised_worker(tmp_path, redis):
            assert server.ended(url)["status"] == "done"

            [frozen] = descendants(os.getpid(), "inkwise_workers.queue.worker", recursive=False)
            frozen.suspend()
            url = server.submit(scan(), **QUICK)
            with monkeypatch.context() as sooner:
                sooner.setattr(supervisor, "SILENT_TICKS", 5)
                eventually(lambda: is_gone(frozen.pid))
            assert server.ended(url)["status"] == "done"


@contextmanager
def supervised_worker(data, redis):
    stopping = threading.Event()
    with ThreadPoolExecutor(1) as thread:
        thread.submit(supervisor.Supervisor(WorkerSettings(), JobStore(data), redis.url).run, 1, stopping)
        try:
            yield
        finally:
            stopping.set()


def test_a_write_that_finds_the_disk_full_leaves_no_half_file(server):
    """A limit on the size of a process's files fails a write midway, as a full disk does."""
    server.ended(server.submit(scan(), **QUICK))
    api = psutil.Process(server.process.pid)
    [worker] = server.workers()
    [page_process] = worker.children()
    usual = api.rlimit(psutil.RLIMIT_FSIZE)
    try:
        page_process.rlimit(psutil.RLIMIT_FSIZE, (500, usual[1]))
        url = server.submit(scan(), **QUICK)
        api.rlimit(psutil.RLIMIT_FSIZE, (500, usual[1]))
        assert_problem(server.post(scan()), 507)
        assert not list((server.data / "incoming").iterdir())
        eventually(lambda: "page_put_back" in server.log)
        assert server.job(url)["ended_at"] is None
        assert not list(folder_of(server, url).glob("pages/*"))
    finally:
        for process in (api, page_process):
            process.rlimit(psutil.RLIMIT_FSIZE, usual)
    assert server.ended(url)["status"] == "done"
    assert not list(folder_of(server, url).glob("attempts/*/*.death.json"))


def test_the_short_fault_drill():
    result = run_drill(22, QUICK)
    assert len(result.faults) == 6
    assert (result.identical, result.duplicate_jobs) == (22, 0), result
