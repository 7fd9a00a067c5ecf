"""Fetch a page's results or a whole job's, or do one page while the sender waits."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse
from python_multipart.multipart import parse_options_header

from inkwise.model.report import Report
from inkwise.options import AsTyped, TextFormat
from inkwise_app.api.dependencies import (
    RETRY_SECONDS,
    CurrentService,
    FinishedPage,
    OwnedJob,
    Owner,
)
from inkwise_app.api.download import Download, Kind, download_stem, page_stems
from inkwise_app.api.form_fields import form_body
from inkwise_app.api.intake import UPLOAD_PROBLEMS, Sender, take_in
from inkwise_app.api.job_stack import documents_of
from inkwise_app.api.sending import file_responses, send
from inkwise_app.api.service import Service
from inkwise_app.api.soundness import why_unusable
from inkwise_app.http.problems import Problem, problem_responses
from inkwise_workers.processes.time_limit import CLOCK_FACTOR
from inkwise_workers.store.attempts import MAX_DEATHS
from inkwise_workers.store.entry import Entry
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage

MAX_PLAN_HEADER = 3000  # proxies refuse an answer whose headers pass 4 KB
ABSENT_WORKER_SECONDS = 20

router = APIRouter(prefix="/v1", tags=["Results"], default_response_class=Response)
_PAGE = "/jobs/{id}/pages/{n}"
_PROBLEMS = problem_responses(404, 409, 507)


@router.get(f"{_PAGE}/image", responses=file_responses("tiff", "png", "pdf") | _PROBLEMS)
async def get_image(
    service: CurrentService,
    page: FinishedPage,
    format: Annotated[
        Literal["tiff", "png", "pdf"] | None, AsTyped, Query(description="By default the job's.")
    ] = None,
) -> Response:
    """The page in black and white."""
    return await _send_page(service, page, format)


@router.get(f"{_PAGE}/report", response_model=Report, response_class=JSONResponse, responses=_PROBLEMS)
def get_report(page: FinishedPage) -> Response:
    """What was tried, what won, and how far to trust it."""
    return Response(page.current.report.read_bytes(), media_type="application/json")


@router.get(f"{_PAGE}/text", responses=file_responses("txt", "md", "hocr", "alto") | _PROBLEMS)
async def get_text(
    service: CurrentService, page: FinishedPage, format: Annotated[TextFormat, AsTyped] = "txt"
) -> Response:
    """The page's text. If the job didn't ask for text, the page is read now."""
    return await _send_page(service, page, format)


@router.get(f"{_PAGE}/proof", responses=file_responses("proof") | _PROBLEMS)
async def get_proof(service: CurrentService, page: FinishedPage) -> Response:
    """One picture of the evidence: the sample lines, before and after, and the trials' scores."""
    return await _send_page(service, page, "proof")


@router.get("/jobs/{id}/result", responses=file_responses("zip", "pdf", "tiff") | _PROBLEMS)
async def get_result(
    service: CurrentService,
    entry: OwnedJob,
    format: Annotated[Literal["zip", "pdf", "tiff"], AsTyped] = "zip",
    allow_incomplete: Annotated[bool, Query(description="Assemble a document that lacks pages.")] = False,
    document: Annotated[
        str | None, Query(description="With `separate`: only this one, as the page list names it.")
    ] = None,
) -> Response:
    """Everything as one download: a ZIP of each page's files, a searchable PDF/A, or a multi-page TIFF."""
    if not entry.ended_at:
        raise Problem(409, "the job is not finished yet", RETRY_SECONDS)
    job, pool = service.store.job(entry.id), service.downloads.for_owner(entry.record.owner)
    numbers = range(1, entry.record.pages_total + 1)
    missing = {n: cause for n in numbers if (cause := await why_unusable(JobPage(job, n), pool))}
    good = [JobPage(job, number) for number in numbers if number not in missing]
    pages = await run_in_threadpool(lambda: [part for page in good for part in page.delivered()])
    download, stem = (
        Download(format, pages, missing, allow_incomplete),
        await run_in_threadpool(download_stem, job),
    )
    if document is not None:
        download, stem = await run_in_threadpool(_one_document, job, download, document), document
    if format != "zip" and download.missing:
        await run_in_threadpool(_require_enough_pages, job, download)
    return await send(pool, job, download, stem)


@router.post(
    "/binarize",
    openapi_extra=form_body(),
    responses=file_responses("tiff", "png", "pdf", "zip") | problem_responses(*UPLOAD_PROBLEMS, 503),
)
async def binarize(service: CurrentService, owner: Owner, request: Request) -> Response:
    """One page, ahead of the queue. Nothing is kept.

    The headers Inkwise-Plan, Inkwise-Score and Inkwise-Flags describe the image. With
    `Accept: application/zip`, the answer is a ZIP of the image, its whole report and any text files.
    """
    entry = await take_in(service, request, Sender(owner, is_waiting=True))
    try:
        await _wait_for_a_worker(service, entry, request)
        page = JobPage(service.store.job(entry.id), 1)
        headers = await run_in_threadpool(_summary_headers, page)
        wants_zip = (
            parse_options_header(request.headers.get("accept", "").split(",")[0])[0] == b"application/zip"
        )
        response = await _send_page(service, page, "zip" if wants_zip else None)
        response.headers.update(headers)
        return response
    finally:
        await run_in_threadpool(service.catalog.erase, entry.id)


async def _send_page(service: Service, page: JobPage, kind: Kind | None) -> Response:
    job = page.job
    [stem] = await run_in_threadpool(page_stems, job, [page])
    options, owner = await run_in_threadpool(lambda: (job.options, job.record.owner))
    return await send(service.downloads.for_owner(owner), job, Download(kind or options.format, [page]), stem)


def _one_document(job: StoredJob, download: Download, name: str) -> Download:
    if download.kind == "zip":
        raise Problem(422, "document: the ZIP holds them all; add format=pdf or format=tiff")
    for document in documents_of(job, download.pages, download.missing):
        if document.stem == name and not document.is_empty:
            missing = {number: download.missing[number] for number in document.missing}
            pages = document.pages if any(document.numbers) else []
            return download._replace(pages=pages, missing=missing, title=name)
    raise Problem(404, "the job has no such document: its page list names each page's")


def _require_enough_pages(job: StoredJob, download: Download) -> None:
    missing = len(download.missing)
    total = missing + len({page.number for page in download.pages})
    if missing == total:
        raise Problem(422, "no page of this job has a result: its page list gives the causes")
    if not (download.allow_incomplete or job.options.allow_incomplete):
        fix = "add allow_incomplete=true to assemble the others, or fetch the ZIP"
        raise Problem(422, f"{missing} of {total} pages failed or were cancelled: {fix}")


async def _wait_for_a_worker(service: Service, entry: Entry, request: Request) -> None:
    patience = (MAX_DEATHS + 1) * CLOCK_FACTOR * service.settings.page_seconds + ABSENT_WORKER_SECONDS
    worker_seen = 0.0
    async for waited in service.while_unfinished(entry, request, patience):
        if service.dispatcher.workers:
            worker_seen = waited
        left_behind = service.stopping.is_set() and entry.progress.status == "queued"
        if left_behind or waited - worker_seen > ABSENT_WORKER_SECONDS:
            break
    if not entry.ended_at:
        raise Problem(503, "no worker took the page: see /readyz, or use POST /v1/jobs", retry_after=30)


def _summary_headers(page: JobPage) -> dict[str, str]:
    if error := page.outcome().error:
        raise Problem(422, f"page 1 failed: {error}")
    report = Report.model_validate_json(page.current.report.read_bytes())
    plan = (
        report.recipe if len(report.recipe) <= MAX_PLAN_HEADER else report.recipe.partition(";")[0] + ";..."
    )
    return {
        "Inkwise-Plan": plan,
        "Inkwise-Score": "none" if report.score is None else str(report.score),
        "Inkwise-Flags": ",".join(report.flags),
    }
