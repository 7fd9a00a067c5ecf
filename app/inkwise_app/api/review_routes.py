"""Review of the service's jobs."""

from fastapi import APIRouter

from inkwise_app.api.dependencies import AnyPage, CurrentService, FinishedPage, OwnedJob
from inkwise_app.review.routes import Reviewer, review_routes
from inkwise_app.review.verdict_routes import JudgedPage, verdict_routes


async def _reviewer(service: CurrentService, entry: OwnedJob, page: FinishedPage) -> Reviewer:
    return Reviewer(page, service.reviews.for_owner(entry.record.owner))


async def _judged(page: AnyPage) -> JudgedPage:
    return page


router = APIRouter()
router.include_router(review_routes(_reviewer))
router.include_router(verdict_routes(_judged))
