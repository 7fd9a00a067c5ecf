"""From a request to its owner, its job and its page."""

import hmac
from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import Depends, HTTPException, Path, Query, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.security import HTTPBearer

from inkwise.model.errors import InkwiseError
from inkwise.model.report import Part
from inkwise_app.api.service import Service
from inkwise_app.api.soundness import why_unusable
from inkwise_app.http.problems import Problem
from inkwise_workers.store.entry import Entry
from inkwise_workers.store.page import JobPage

RETRY_SECONDS = 2


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


CurrentService = Annotated[Service, Depends(_service)]


class _Keys(HTTPBearer):
    """Checks the API key. It has no dependencies of its own, since FastAPI's work on those is slow."""

    async def __call__(self, request: Request) -> str:  # type: ignore[override]
        """The name that the caller's jobs belong to. With no keys, all are the same nameless owner."""
        if not (keys := (await _service(request)).settings.api_keys):
            return ""
        given = await super().__call__(request)
        for key in keys:
            if given and hmac.compare_digest(key.secret.encode(), given.credentials.encode()):
                return key.name
        detail = "this key is not known" if given else "send your key as `Authorization: Bearer SECRET`"
        raise HTTPException(401, detail, {"WWW-Authenticate": "Bearer"})


authenticate = _Keys(
    scheme_name="ApiKey", description="Needed if the server has INKWISE_API_KEYS.", auto_error=False
)
Owner = Annotated[str, Depends(authenticate)]


def no_such_job() -> Problem:
    return Problem(404, "there is no such job: it may have expired or been deleted")


JobId = Annotated[str, Path(description="The job's id.")]


async def _owned_job(request: Request, owner: Owner, id: JobId) -> AsyncIterator[Entry]:
    service = await _service(request)
    unreadable = service.catalog.unreadable.get(id)
    if unreadable and (unreadable.belongs_to(owner) or unreadable.owner_mark is None):
        raise Problem(422, f"this job can't be opened: {unreadable.cause}")
    entry = service.catalog.get(id)
    if entry is None or entry.record.owner != owner:
        raise no_such_job()
    try:
        yield entry
    except (OSError, InkwiseError):
        if not service.store.job(id).folder.exists():  # erased under the route's hands
            raise no_such_job() from None
        raise


OwnedJob = Annotated[Entry, Depends(_owned_job, scope="function")]


async def _any_page(
    service: CurrentService,
    entry: OwnedJob,
    n: Annotated[int, Path(description="The page, from 1.")],
    part: Annotated[Part | None, Query(description="Which part of a page that was split.")] = None,
) -> JobPage:
    if not 1 <= n <= entry.record.pages_total:
        raise Problem(404, f"there is no page {n}: the job has pages 1 to {entry.record.pages_total}")
    job = service.store.job(entry.id)
    if part:
        await _require_finished(JobPage(job, n), service, entry)
        if len(await run_in_threadpool(JobPage(job, n).delivered)) == 1:
            raise Problem(404, f"page {n} was not split, so it has no part {part}")
    return JobPage(job, n, part)


async def _require_finished(page: JobPage, service: Service, entry: Entry) -> None:
    if await run_in_threadpool(lambda: page.is_finished):
        return
    if not entry.ended_at:
        raise Problem(409, f"page {page.number} is not finished yet", RETRY_SECONDS)
    if cause := await why_unusable(page, service.downloads.for_owner(entry.record.owner)):
        raise Problem(422, f"page {page.number} has no result: {cause}")


AnyPage = Annotated[JobPage, Depends(_any_page)]


async def _finished_page(
    service: CurrentService, entry: OwnedJob, page: AnyPage, request: Request
) -> JobPage:
    await _require_finished(page, service, entry)
    if len(await run_in_threadpool(page.delivered)) > 1:
        raise Problem(422, f"page {page.number} was split: add part=a or part=b to the URL")
    cause = await why_unusable(page, service.downloads.for_owner(entry.record.owner))
    is_undo = request.method == "DELETE" and request.url.path.endswith("/override")
    if cause and is_undo and await run_in_threadpool(lambda: bool(page.override())):
        return page  # a damaged override can still be undone
    if cause:
        raise Problem(422, f"page {page.number} failed: {cause}")
    return page


FinishedPage = Annotated[JobPage, Depends(_finished_page)]
