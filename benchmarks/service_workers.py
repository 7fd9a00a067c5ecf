"""The workers' speed and memory. Memory is read from Linux's /proc."""

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil

from benchmarks.live_service import Server, Upload
from benchmarks.service_scans import as_upload, drawn_page, run_command_line, save_uploads

Options = dict[str, str]


def measure_scaling(folder: Path, pages: list[Upload], options: Options) -> Iterator[str]:
    one, two = (_seconds_for(folder / f"data-{count}", count, pages, options) for count in (1, 2))
    rates = f"{len(pages) * 60 / one:.1f} with one worker, {len(pages) * 60 / two:.1f} with two"
    yield f"pages a minute: {rates}: {one / two:.2f} times"


def measure_overhead(folder: Path, pages: list[Upload], options: Options) -> Iterator[str]:
    """The command's start-up, which a running service doesn't pay, is measured on one tiny page."""

    def command_seconds(name: str, uploads: list[Upload]) -> float:
        scans, started = save_uploads(uploads, folder / name), time.monotonic()
        run_command_line(scans, folder / f"{name}-out", options, jobs=2)
        return time.monotonic() - started

    start_up, command = command_seconds("tiny", [_tiny_page(0)]), command_seconds("all", pages)
    service = _seconds_for(folder / "data", 2, pages, options)
    yield (
        f"{len(pages)} pages on two cores: command {command:.1f} s, service {service:.1f} s from upload to "
        f"download: {service / command - 1:+.1%}, or {service / (command - start_up) - 1:+.1%} without the "
        f"command's {start_up:.1f} s of start-up"
    )


def measure_memory(folder: Path, size: tuple[int, int], options: Options) -> Iterator[str]:
    page = as_upload("a4", drawn_page(0, size, 42))
    with _warm_server(folder, 1, options) as server:
        for label, extra in (("", {"scale": "1"}), (", enlarged twice", {"scale": "2"})):
            seconds, peak, stored = _cost(server, page, options | extra)
            yield (
                f"{size[0]} x {size[1]} page{label}: worker's peak {peak:.0f} MB, {seconds:.1f} s, "
                f"{stored / 1000:.0f} kB stored besides the upload"
            )


def measure_growth(folder: Path, pages: int, options: Options) -> Iterator[str]:
    """Every page is read by OCR, and every tenth is searched."""
    cheap = {"method": "sauvola:w=40,k=0.3", "text": "txt"}
    with _warm_server(folder, 1, options) as server:
        processes, sizes = _worker_processes(server), []
        for first in range(0, pages, 10):
            _run(server, [_tiny_page(first)], options)
            _run(server, [_tiny_page(seed) for seed in range(first + 1, first + 10)], cheap)
            sizes.append(sum(process.memory_info().rss for process in processes) / 1e6)
    marks = sorted({len(sizes) // 10, len(sizes) // 2, len(sizes)} - {0})
    yield "one worker holds " + ", ".join(f"{sizes[n - 1]:.0f} MB after {10 * n} pages" for n in marks)


def measure_pixels(folder: Path, size: tuple[int, int], options: Options) -> Iterator[str]:
    small = round(size[0] / 10**0.5), round(size[1] / 10**0.5)
    with _warm_server(folder, 1, options) as server:
        pages = (as_upload("page", drawn_page(0, each, 42)) for each in (small, size))
        (seconds, peak, _), (more_seconds, higher_peak, _) = (_cost(server, page, options) for page in pages)
    yield (
        f"ten times the pixels ({size[0] * size[1] / 1e6:.1f} million): {more_seconds / seconds:.1f} times "
        f"the time ({more_seconds:.1f} s), {higher_peak / peak:.1f} times the memory ({higher_peak:.0f} MB)"
    )


def _tiny_page(seed: int) -> Upload:
    return as_upload(f"tiny-{seed}", drawn_page(seed, (420, 170)))


@contextmanager
def _warm_server(data: Path, workers: int, options: Options) -> Iterator[Server]:
    with Server(data, workers) as server:
        server.wait_for_workers(workers)
        server.http.get(f"{_run(server, [_tiny_page(seed) for seed in range(2 * workers)], options)}/result")
        yield server


def _run(server: Server, pages: list[Upload], options: Options) -> str:
    url = server.submit(*pages, **options)
    while not (job := server.ended(url))["ended_at"]:
        pass
    if job["status"] != "done":
        raise RuntimeError(job["error"])
    return url


def _seconds_for(data: Path, workers: int, pages: list[Upload], options: Options) -> float:
    with _warm_server(data, workers, options) as server:
        started = time.monotonic()
        server.http.get(f"{_run(server, pages, options)}/result").raise_for_status()
        return time.monotonic() - started


def _worker_processes(server: Server) -> list[psutil.Process]:
    [worker] = server.workers()
    return [worker, *worker.children()]


def _cost(server: Server, page: Upload, options: Options) -> tuple[float, float, int]:
    """Seconds, the peak megabytes of the worker and its page process together, and the bytes stored."""
    folders = [Path("/proc", str(process.pid)) for process in _worker_processes(server)]
    for folder in folders:
        (folder / "clear_refs").write_text("5")  # forget the peak so far
    started = time.monotonic()
    job = server.data / _run(server, [page], options).removeprefix("/v1/")
    seconds = time.monotonic() - started
    peaks = (re.findall(r"VmHWM:\s*(\d+)", (folder / "status").read_text())[0] for folder in folders)
    stored = sum(path.stat().st_blocks * 512 for path in job.rglob("*") if path.parent.name != "inputs")
    return seconds, sum(map(int, peaks)) * 1024 / 1e6, stored
