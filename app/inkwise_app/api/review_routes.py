"""Review of the service's jobs."""

from inkwise_app.api.dependencies import CurrentService, FinishedPage
from inkwise_app.review.routes import Reviewer, review_routes


async def _reviewer(service: CurrentService, page: FinishedPage) -> Reviewer:
    return Reviewer(page, service.helpers)


router = review_routes(_reviewer)
