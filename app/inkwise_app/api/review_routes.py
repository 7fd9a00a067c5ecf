"""Review of the service's jobs."""

from functools import partial

from fastapi import APIRouter

from inkwise_app.api.dependencies import AnyPage, CurrentService, FinishedPage, OwnedJob
from inkwise_app.review.reviewed_page import ReportFile
from inkwise_app.review.reviewer import Reviewer
from inkwise_app.review.routes import review_routes
from inkwise_app.review.text_routes import text_routes
from inkwise_app.review.verdict_routes import JudgedPage, verdict_routes
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage


async def _reviewer(service: CurrentService, entry: OwnedJob, page: FinishedPage) -> Reviewer:
    processes = service.reviews.for_owner(entry.record.owner)
    return Reviewer(page, processes, (entry.id, page.number), partial(_reports, page.job))


def _reports(job: StoredJob) -> list[ReportFile]:
    files = []
    for page in (
        part for number in sorted(job.finished_pages()) for part in JobPage(job, number).delivered()
    ):
        folder = page.current
        path = folder.report_with_reading if folder.report_with_reading.exists() else folder.report
        files.append(ReportFile(page.number, page.part, path))
    return files


async def _judged(page: AnyPage) -> JudgedPage:
    return page


router = APIRouter()
router.include_router(review_routes(_reviewer))
router.include_router(text_routes(_reviewer))
router.include_router(verdict_routes(_judged))
