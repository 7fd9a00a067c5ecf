"""Sends a download, which a page process makes."""

import os
import re
from collections.abc import Iterator
from textwrap import shorten
from typing import TYPE_CHECKING, Any, BinaryIO
from urllib.parse import quote

from fastapi.concurrency import run_in_threadpool
from fastapi.responses import Response, StreamingResponse

from inkwise.formats.registry import FORMATS
from inkwise_app.api.download import Download, Kind
from inkwise_app.http.async_pool import AsyncPool
from inkwise_workers.processes.task import ChildModule, Task
from inkwise_workers.store.job import StoredJob

if TYPE_CHECKING:
    from inkwise_app.api import deliverables
else:
    deliverables = ChildModule("inkwise_app.api.deliverables")

_LONGEST_CHANGES = 500  # proxies refuse an answer whose headers pass 4 KB
_FORMS = {format.name: (format.media_type, format.suffix) for format in FORMATS.values()} | {
    "zip": ("application/zip", ".zip"),
    "proof": (FORMATS["png"].media_type, "-proof" + FORMATS["png"].suffix),
}


def file_responses(*kinds: Kind) -> dict[int | str, dict[str, Any]]:
    """For a route's `responses`."""
    return {200: {"description": "The file.", "content": {_FORMS[kind][0]: {} for kind in kinds}}}


async def send(pool: AsyncPool, job: StoredJob, download: Download, stem: str) -> Response:
    """Makes the download afresh, so that it follows the latest override, and streams it."""
    file: BinaryIO
    changes: list[str] = []
    if download.kind == "tiff" and len(download.pages) == 1:
        file = await run_in_threadpool(lambda: download.pages[0].current.image.open("rb"))
    else:
        file, changes = await _made(pool, job, download)
    media_type, suffix = _FORMS[download.kind]
    headers = {
        "Content-Length": str(os.fstat(file.fileno()).st_size),
        "Content-Disposition": _attachment(stem + suffix),
        "Cache-Control": "no-store",
        "X-Content-Type-Options": "nosniff",
    }
    if changes:
        headers["Inkwise-PDF-Changes"] = _as_header(changes)
    return StreamingResponse(_chunks(file), headers=headers, media_type=media_type)


async def _made(pool: AsyncPool, job: StoredJob, download: Download) -> tuple[BinaryIO, list[str]]:
    """The file is open and already deleted, so that nothing is left however the request ends."""
    if download.kind == "pdf":
        for page in download.pages:  # one call each: any of them may need OCR, and its whole time limit
            await pool.run(Task(deliverables.read_text, page))
    with job.scratch("download") as folder:
        target = folder / "file"
        changes = await pool.run(Task(deliverables.make, job, download, target), max(1, len(download.pages)))
        return target.open("rb"), changes


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    with file:
        while chunk := file.read(1 << 20):
            yield chunk


def _as_header(changes: list[str]) -> str:
    """The lines as one ASCII header of bounded length."""
    lines = (shorten(line, _LONGEST_CHANGES // len(changes), placeholder=" ...") for line in changes)
    return re.sub(r"[^ -~]", "?", "; ".join(lines))


def _attachment(name: str) -> str:
    """The Content-Disposition header, with an ASCII name for `curl -OJ` and the exact one for browsers."""
    plain = "".join(c if c.isascii() and (c.isalnum() or c in "._- ") else "_" for c in name)
    exact = "" if plain == name else f"; filename*=UTF-8''{quote(name, safe='')}"
    return f'attachment; filename="{plain}"{exact}'
