"""Sends pages while killing workers, the API and Redis with SIGKILL, then checks that nothing was lost.

python -m benchmarks.fault_drill [--pages 200] [--option effort=fast]
"""

import argparse
import itertools
import random
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import httpx
import numpy as np
import psutil

from benchmarks.live_service import OutsideRedis, Server, Upload, Workers, eventually
from benchmarks.service_scans import as_upload, drawn_page, option, pixels_of, run_command_line, save_uploads

STUCK_SECONDS = 90  # with no page finished
PAGES_PER_ROUND = 50  # of all the faults


@dataclass
class DrillResult:
    identical: int = 0
    different: int = 0
    lost: int = 0
    stuck: int = 0
    failed: int = 0
    duplicate_jobs: int = 0
    interrupted: int = 0  # pages that a fault struck in mid-work
    faults: Counter[str] = field(default_factory=Counter)


class Drill:
    """One API, two separate `inkwise worker` commands, and a Redis that keeps an append-only file."""

    def __init__(self, stack: ExitStack, data: Path) -> None:
        self.redis = stack.enter_context(OutsideRedis())
        self.hosts = [stack.enter_context(Workers(data, self.redis)) for _ in range(2)]
        self.api = stack.enter_context(Server(data, workers=0, redis=self.redis.url))
        self.api.wait_for_workers(2)
        self._random = random.Random(0)
        self.faults: list[Callable[[], None]] = [
            self.kill_a_page_process,
            self.kill_redis_and_erase_it,
            self.kill_a_worker,
            self.kill_the_api,
            self.kill_redis,
            self.kill_a_worker_command,
        ]

    def kill_a_page_process(self) -> None:
        self._kill_one("inkwise_workers.processes.page_child")

    def kill_a_worker(self) -> None:
        self._kill_one("inkwise_workers.queue.worker")

    def kill_a_worker_command(self) -> None:
        host = self._random.choice(self.hosts)
        host.kill()
        host.start()

    def kill_the_api(self) -> None:
        self.api.kill()
        self.api.start()

    def kill_redis(self) -> None:
        self.redis.kill()
        self.redis.start()

    def kill_redis_and_erase_it(self) -> None:
        self.redis.kill()
        self.redis.erase()
        time.sleep(1)
        self.redis.start()

    def _kill_one(self, marker: str) -> None:
        victims = eventually(lambda: [each for host in self.hosts for each in host.descendants(marker)])
        with suppress(psutil.NoSuchProcess):
            self._random.choice(victims).kill()

    def send(self, uploads: list[Upload], options: dict[str, str]) -> str:
        """Resends until it has a 202, as a careful client does."""

        def attempt() -> str | None:
            with suppress(httpx.TransportError):
                return self.api.submit(*uploads, headers={"Idempotency-Key": uploads[0][0]}, **options)
            return None

        return eventually(attempt)

    def progress(self) -> tuple[int, int]:
        """Pages finished, and pages accepted but unfinished."""
        jobs = self.api.http.get("/v1/jobs", params={"limit": 1000}).json()["jobs"]
        finished = sum(job["pages_done"] + job["pages_failed"] for job in jobs)
        return finished, sum(job["pages_total"] for job in jobs) - finished


def run_drill(pages: int, options: dict[str, str]) -> DrillResult:
    jobs = _jobs(pages)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        scans = save_uploads([upload for uploads, _ in jobs for upload in uploads], folder / "in")
        run_command_line(scans, folder / "out", options, jobs=2)
        drill = Drill(stack, folder / "data")
        urls, result = _send_under_fire(drill, jobs, pages, options)
        _wait_for_the_rest(drill)
        for url, (_, names) in zip(urls, jobs, strict=True):
            for number, name in enumerate(names, 1):
                _judge(result, drill.api.http.get(f"{url}/pages/{number}/image"), folder / "out" / name)
        listed = drill.api.http.get("/v1/jobs", params={"limit": 1000}).json()["jobs"]
        result.duplicate_jobs = len({job["links"]["self"] for job in listed} - set(urls))
        attempts = drill.api.data.glob("jobs/*/attempts/*")
        result.interrupted = sum(len(list(page.glob("*.start.json"))) > 1 for page in attempts)
    return result


def _jobs(pages: int) -> list[tuple[list[Upload], list[str]]]:
    """Single pages, multi-page files and sets of files, each with the command line's names for its pages."""
    jobs, seeds = [], iter(range(pages))
    for size, in_one_file in itertools.cycle([(1, False), (4, True), (3, False), (1, False), (9, True)]):
        if not (batch := list(itertools.islice(seeds, size))):
            break
        if in_one_file and len(batch) > 1:
            uploads = [as_upload(f"p{batch[0]}", *map(drawn_page, batch))]
            jobs.append((uploads, [f"p{batch[0]}-{n:04d}.tif" for n in range(1, len(batch) + 1)]))
        else:
            uploads = [as_upload(f"p{seed}", drawn_page(seed)) for seed in batch]
            jobs.append((uploads, [name for name, _ in uploads]))
    return jobs


def _send_under_fire(
    drill: Drill, jobs: list[tuple[list[Upload], list[str]]], pages: int, options: dict[str, str]
) -> tuple[list[str], DrillResult]:
    """Each fault strikes while its own share of the jobs is being sent and worked on."""
    faults = drill.faults * max(1, pages // PAGES_PER_ROUND)
    faults = faults[: len(jobs)]
    result, sent = DrillResult(), []
    with ThreadPoolExecutor(1) as sender:
        for index, fault in enumerate(faults):
            share = jobs[index * len(jobs) // len(faults) : (index + 1) * len(jobs) // len(faults)]
            sending = [sender.submit(drill.send, uploads, options) for uploads, _ in share]
            sent += sending
            with suppress(TimeoutError):  # a stuck job is counted later
                eventually(partial(_has_started, drill, sending[0].result()), STUCK_SECONDS)
            fault()
            result.faults[fault.__name__] += 1
    return [each.result() for each in sent], result


def _has_started(drill: Drill, url: str) -> bool:
    return bool(drill.api.job(url)["status"] != "queued")


def _wait_for_the_rest(drill: Drill) -> None:
    with suppress(TimeoutError):
        while (now := drill.progress())[1]:
            eventually(lambda: drill.progress() != now, STUCK_SECONDS)


def _judge(result: DrillResult, answer: httpx.Response, expected: Path) -> None:
    if answer.status_code == 409:
        result.stuck += 1
    elif answer.status_code == 422:
        result.failed += 1
    elif not answer.is_success:
        result.lost += 1
    elif np.array_equal(pixels_of(answer.content), pixels_of(expected.read_bytes())):
        result.identical += 1
    else:
        result.different += 1


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=200)
    parser.add_argument("--option", type=option, action="append", metavar="NAME=VALUE")
    args = parser.parse_args()
    started = time.monotonic()
    result = run_drill(args.pages, dict(args.option or [("effort", "fast")]))
    for fault, count in result.faults.items():
        print(f"{count:4} x {fault.replace('_', ' ')}")
    print(f"{result.interrupted:4} pages were interrupted and run again")
    print(
        f"{args.pages} pages in {time.monotonic() - started:.0f} s: {result.lost} lost, "
        f"{result.stuck} stuck, {result.failed} failed, {result.duplicate_jobs} duplicate jobs; "
        f"{result.identical} have the command line's pixels and {result.different} differ"
    )
    return 0 if result.identical == args.pages and not result.duplicate_jobs else 1


if __name__ == "__main__":
    sys.exit(main())
