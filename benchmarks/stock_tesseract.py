"""The `tesseract` program as the benchmarks' judge. Its readings, and their CPU time, are kept on disk."""

import hashlib
import json
import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

import cv2
from tqdm import tqdm

from inkwise.formats.atomic import write_atomic
from inkwise.model.pixels import Array

_In = TypeVar("_In")
_Out = TypeVar("_Out")
CACHE = Path(os.environ.get("INKWISE_BENCHMARK_CACHE", Path(tempfile.gettempdir(), "inkwise-benchmarks")))


def cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def remembered(image: Array, purpose: str, read: Callable[[], str]) -> tuple[str, float]:
    """The text, and the CPU seconds that reading it took when it was first read."""
    digest = hashlib.sha256(f"{purpose}{image.shape}".encode() + image.tobytes()).hexdigest()
    file = CACHE / digest[:2] / digest
    if not file.exists():
        started = cpu_seconds()
        text = read()
        file.parent.mkdir(parents=True, exist_ok=True)
        write_atomic(file, json.dumps([text, cpu_seconds() - started]).encode())
    text, seconds = json.loads(file.read_bytes())
    return text, seconds


def stock_tesseract(image: Array, lang: str) -> tuple[str, float]:
    """The `tesseract` program with its defaults, on bare pixels. The time is the program's alone."""

    def read() -> str:
        is_bilevel = image.ndim == 2 and not cv2.inRange(image, (1,), (254,)).any()
        pixels = image if image.ndim == 2 else cv2.cvtColor(image, cv2.COLOR_RGB2BGR)
        png = cv2.imencode(".png", pixels, [cv2.IMWRITE_PNG_BILEVEL, int(is_bilevel)])[1].tobytes()
        started = cpu_seconds()
        environment = {**os.environ, "OMP_THREAD_LIMIT": "1"}
        command = ["tesseract", "-", "-", "-l", lang]
        text = subprocess.run(command, input=png, env=environment, capture_output=True, check=True).stdout
        return json.dumps([text.decode(), cpu_seconds() - started])

    text, seconds = json.loads(remembered(image, f"stock {lang}", read)[0])
    return text, seconds


def on_every_core(work: Callable[[_In], _Out], items: Sequence[_In]) -> list[_Out]:
    """One item to a core, as a batch runs."""
    # A forked copy of a process that has used OpenCV's threads hangs.
    with ProcessPoolExecutor(
        mp_context=get_context("spawn"), initializer=cv2.setNumThreads, initargs=(1,)
    ) as pool:
        return list(tqdm(pool.map(work, items), total=len(items), disable=None))
