"""Review of the service's jobs."""

from inkwise_app.api.dependencies import CurrentService, FinishedPage, OwnedJob
from inkwise_app.review.routes import Reviewer, review_routes


async def _reviewer(service: CurrentService, entry: OwnedJob, page: FinishedPage) -> Reviewer:
    return Reviewer(page, service.reviews.for_owner(entry.record.owner))


router = review_routes(_reviewer)
