"""No stored page is served unchecked. One that is damaged is made again first."""

import logging
from typing import TYPE_CHECKING

from fastapi.concurrency import run_in_threadpool

from inkwise.model.errors import InkwiseError
from inkwise_app.http.async_pool import AsyncPool
from inkwise_workers.logs import log
from inkwise_workers.processes.task import ChildModule, Task
from inkwise_workers.store.page import JobPage

if TYPE_CHECKING:
    from inkwise_app.api import repairs
else:
    repairs = ChildModule("inkwise_app.api.repairs")


async def why_unusable(page: JobPage, pool: AsyncPool) -> str | None:
    """Why a finished page, or one of an ended job, can't be served. None if it can."""
    for part in await run_in_threadpool(page.delivered):
        if cause := await _why_unusable(part, pool):
            return cause
    return None


async def _why_unusable(page: JobPage, pool: AsyncPool) -> str | None:
    cause, is_verified = await run_in_threadpool(_look_at, page)
    if cause or is_verified:
        return cause
    try:
        if made := await pool.run(Task(repairs.repair, page)):
            log("page_rebuilt", logging.WARNING, job=page.job.id, page=page.number, files=made)
    except InkwiseError as error:
        log("page_damaged", logging.ERROR, job=page.job.id, page=page.number, cause=str(error))
        if not await run_in_threadpool(lambda: page.current.is_verified):
            return f"its stored result is damaged, and can't be made again: {error}"
    return None


def _look_at(page: JobPage) -> tuple[str | None, bool]:
    if not page.is_finished:
        return None if page.job.is_wanted else "the job was cancelled first", False
    if not page.part and not page.searched.holds_a_result and (error := page.outcome().error):
        return error, False
    return None, page.searched.is_verified and (not page.override() or page.current.is_verified)
