"""The API's latency with many jobs stored."""

import asyncio
import random
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import psutil

from benchmarks.live_service import Server
from benchmarks.service_scans import A4, as_upload, drawn_page
from inkwise_workers.store.job_store import JobStore
from inkwise_workers.store.records import End, JobRecord

CLIENTS = 50


def measure_polling(folder: Path, jobs: int, seconds: float) -> Iterator[str]:
    with _server_with_jobs(folder, jobs, workers=2) as (server, urls):
        server.wait_for_workers(2)
        busy = server.submit(*[as_upload("a4", drawn_page(0, A4, 42))] * 40, effort="best")
        polled = random.Random(0).choices(urls, k=CLIENTS) + [busy] * CLIENTS
        for label, pause in (("5 times a second each", 0.2), ("without a pause", 0)):
            times = asyncio.run(_poll(server, polled, CLIENTS, seconds, pause))
            yield f"{jobs} jobs, busy workers, {CLIENTS} clients polling {label}: {_summary(times, seconds)}"
        if server.job(busy)["status"] != "running":
            raise RuntimeError("the workers were not busy throughout")


def measure_listing(folder: Path, jobs: int, seconds: float) -> Iterator[str]:
    for count in (100, jobs):
        with _server_with_jobs(folder / f"listing-{count}", count, workers=0) as (server, _):
            times = asyncio.run(_poll(server, ["/v1/jobs"], 1, seconds / 3, 0))
            memory = psutil.Process(server.process.pid).memory_info().rss / 1e6
            yield f"listing with {count} jobs: {_summary(times, seconds / 3)}; the API holds {memory:.0f} MB"


@contextmanager
def _server_with_jobs(data: Path, count: int, workers: int) -> Iterator[tuple[Server, list[str]]]:
    """Ended jobs, of which only the two records that polling and listing rest on are written."""
    store = JobStore(data)
    with store.owned():
        jobs = [store.job(secrets.token_hex(16)) for _ in range(count)]
        for job in jobs:
            job.folder.mkdir()
            record = JobRecord(owner="", name="page.tif", pages_total=1, fingerprint=secrets.token_hex(32))
            (job.folder / "job.json").write_text(record.model_dump_json())
            end = End(status="done", pages_done=1, pages_failed=0)
            (job.folder / "end.json").write_text(end.model_dump_json())
    with Server(data, workers) as server:
        server.http.get("/v1/jobs").raise_for_status()
        yield server, [f"/v1/jobs/{job.id}" for job in jobs]


async def _poll(server: Server, paths: list[str], clients: int, seconds: float, pause: float) -> list[float]:
    """Over bare sockets, since an HTTP library would cost more than the server and measure itself."""
    times: list[float] = []
    end = time.monotonic() + seconds

    async def client(rng: random.Random) -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", server.http.base_url.port)
        await asyncio.sleep(rng.uniform(0, pause))
        while (started := time.monotonic()) < end:
            writer.write(f"GET {rng.choice(paths)} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
            head = await reader.readuntil(b"\r\n\r\n")
            if not head.startswith(b"HTTP/1.1 200"):
                raise RuntimeError(head.decode())
            await reader.readexactly(int(head.partition(b"content-length: ")[2].split()[0]))
            times.append(time.monotonic() - started)
            await asyncio.sleep(pause)
        writer.close()

    await asyncio.gather(*(client(random.Random(seed)) for seed in range(clients)))
    return times


def _summary(times: list[float], seconds: float) -> str:
    median, p99 = np.percentile(times, [50, 99]) * 1000
    return f"median {median:.1f} ms, p99 {p99:.1f} ms, {len(times) / seconds:.0f} requests a second"
