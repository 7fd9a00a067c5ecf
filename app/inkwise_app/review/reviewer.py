"""A page that a route has found, and the processes that work on it."""

from asyncio import Lock
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from weakref import WeakValueDictionary

from fastapi import Response

from inkwise_app.http.async_pool import AsyncPool
from inkwise_app.review.reviewed_page import ReportFile, ReviewedPage
from inkwise_workers.processes.task import Task

PAGE_PATH = "/v1/jobs/{id}/pages/{n}"
JSON, PNG, JPEG = "application/json", "image/png", "image/jpeg"

_locks: WeakValueDictionary[Hashable, Lock] = WeakValueDictionary()


@dataclass(frozen=True)
class Reviewer:
    page: ReviewedPage
    processes: AsyncPool
    scan: Hashable  # the same for both parts of a split scan
    document: Callable[[], list[ReportFile]]  # its finished pages, this one among them
    pages_touched: int = 1  # a change in a batch also writes the page's whole document

    async def answer(self, task: Task[bytes], media_type: str, pages: int = 1) -> Response:
        body = await self.processes.run(task, max(1, pages))
        # A change alters what the same address gives.
        return Response(body, media_type=media_type, headers={"Cache-Control": "no-store"})

    async def change(self, task: Task[bytes]) -> Response:
        """Runs a change, one at a time for each scan, since each builds on the last."""
        async with _locks.setdefault(self.scan, Lock()):
            return await self.answer(task, JSON, self.pages_touched)
