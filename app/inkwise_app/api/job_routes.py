"""Submit, poll, list, cancel and erase."""

from datetime import UTC, datetime, timedelta
from typing import Annotated, Literal

from fastapi import APIRouter, Header, Query, Request, Response

from inkwise_app.api.dependencies import CurrentService, JobId, OwnedJob, Owner, no_such_job
from inkwise_app.api.form_fields import form_body
from inkwise_app.api.intake import UPLOAD_PROBLEMS, Sender, take_in
from inkwise_app.api.page_rows import rows_by_part, rows_by_scan
from inkwise_app.api.schemas import Job, JobList
from inkwise_app.api.service import Service
from inkwise_app.http.page_list import PageList
from inkwise_app.http.problems import problem_responses
from inkwise_workers.store.entry import Entry, Place
from inkwise_workers.store.progress import Status

router = APIRouter(prefix="/v1/jobs", tags=["Jobs"])
_EPOCH, _MICROSECOND = datetime.fromtimestamp(0, UTC), timedelta(microseconds=1)


@router.post("", status_code=202, openapi_extra=form_body(), responses=problem_responses(*UPLOAD_PROBLEMS))
async def submit_job(
    service: CurrentService,
    owner: Owner,
    request: Request,
    response: Response,
    idempotency_key: Annotated[
        str | None, Header(max_length=255, description="Makes a resent upload the same job.")
    ] = None,
) -> Job:
    """Once this answers, the upload is on disk, and the job will end as done or as failed with a cause."""
    job = _described(service, await take_in(service, request, Sender(owner, idempotency_key)))
    response.headers["Location"] = job.links.self
    return job


@router.get("")
async def list_jobs(
    service: CurrentService,
    owner: Owner,
    status: Status | None = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 50,
    cursor: Annotated[
        str | None, Query(pattern=r"^[0-9]{1,17}-[0-9a-f]+$", description="From `next`.")
    ] = None,
) -> JobList:
    """Your jobs, newest first."""
    entries = service.catalog.newest(owner, status, _place(cursor) if cursor else None, limit + 1)
    older = None
    if len(entries) > limit:
        older = f"{router.prefix}?limit={limit}&cursor={_cursor(entries[limit - 1].place)}"
        older += f"&status={status}" if status else ""
    return JobList(jobs=[_described(service, entry) for entry in entries[:limit]], next=older)


@router.get("/{id}", responses=problem_responses(404))
async def get_job(
    service: CurrentService,
    entry: OwnedJob,
    request: Request,
    wait: Annotated[float, Query(ge=0, le=3600, description="Seconds to hold until the job ends.")] = 0,
) -> Job:
    async for _ in service.while_unfinished(entry, request, wait):
        if service.stopping.is_set():
            break
    if not service.catalog.get(entry.id):
        raise no_such_job()
    return _described(service, entry)


@router.get("/{id}/pages", responses=problem_responses(404))
def list_pages(
    service: CurrentService,
    entry: OwnedJob,
    by: Annotated[
        Literal["scan", "part"], Query(description="Whether a split scan has one row, or one for each part.")
    ] = "scan",
) -> PageList:
    rows = rows_by_part if by == "part" else rows_by_scan
    return PageList(pages=rows(service.store.job(entry.id), entry))


@router.post("/{id}/cancel", responses=problem_responses(404, 507))
def cancel_job(service: CurrentService, entry: OwnedJob) -> Job:
    """Stop, and keep what is finished. A job that has ended stays as it is."""
    if not entry.ended_at:
        service.store.job(entry.id).cancel()
        service.catalog.refresh(entry)
    return _described(service, entry)


@router.delete("/{id}", status_code=204, responses=problem_responses(404))
def delete_job(service: CurrentService, owner: Owner, id: JobId) -> None:
    """Erase the job, its upload and its results at once, even while it runs."""
    entry, unreadable = service.catalog.get(id), service.catalog.unreadable.get(id)
    if not (entry.record.owner == owner if entry else unreadable and unreadable.belongs_to(owner)):
        raise no_such_job()
    service.catalog.erase(id)


def _described(service: Service, entry: Entry) -> Job:
    position = service.catalog.queue_position(entry) if entry.progress.status == "queued" else None
    return Job.of(entry, service.settings.keep, position)


def _cursor(place: Place) -> str:
    return f"{(place[0] - _EPOCH) // _MICROSECOND}-{place[1]}"


def _place(cursor: str) -> Place:
    microseconds, _, job_id = cursor.partition("-")
    return _EPOCH + int(microseconds) * _MICROSECOND, job_id
