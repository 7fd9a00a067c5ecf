"""The review routes, written once for any server that can find a page."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from fastapi import APIRouter, Depends, Query, Response

from inkwise.model.reading import Reading
from inkwise.model.report import Report
from inkwise_app.http.async_pool import AsyncPool
from inkwise_app.http.problems import problem_responses
from inkwise_app.review.choice import Choice, ChoiceInQuery, Restoration
from inkwise_app.review.reviewed_page import ReviewedPage
from inkwise_workers.processes.task import ChildModule, Task

if TYPE_CHECKING:
    from inkwise_app.review import tasks
else:
    tasks = ChildModule("inkwise_app.review.tasks")

PAGE_PATH = "/v1/jobs/{id}/pages/{n}"
JSON, PNG, JPEG = "application/json", "image/png", "image/jpeg"


@dataclass(frozen=True)
class Reviewer:
    """A page, and the processes that work on it."""

    page: ReviewedPage
    processes: AsyncPool
    pages_touched: int = 1  # an override in a batch also writes the page's whole document

    async def answer(self, task: Task[bytes], media_type: str) -> Response:
        body = await self.processes.run(task, self.pages_touched)
        # An override changes what the same address gives.
        return Response(body, media_type=media_type, headers={"Cache-Control": "no-store"})


def review_routes(find: Callable[..., Any]) -> APIRouter:
    """`find` is a dependency that gives the Reviewer of the page that the path names."""
    router = APIRouter(prefix=PAGE_PATH, tags=["Review"], responses=problem_responses(404, 409))
    found = Depends(find)

    @router.get("/thumbnail", **_picture(PNG))
    async def get_thumbnail(reviewer: Reviewer = found) -> Response:
        """The result in grey, at most 480 pixels a side."""
        return await reviewer.answer(Task(tasks.thumbnail, reviewer.page), PNG)

    @router.get("/original", **_picture(JPEG))
    async def get_original(reviewer: Reviewer = found) -> Response:
        """The scan for viewing, cropped, turned and straightened like the result, at its own scale."""
        return await reviewer.answer(Task(tasks.original, reviewer.page), JPEG)

    @router.get("/scan", **_picture(JPEG))
    async def get_scan(reviewer: Reviewer = found) -> Response:
        """The whole scan for viewing, as it was made."""
        return await reviewer.answer(Task(tasks.whole_scan, reviewer.page), JPEG)

    @router.get("/reading", response_model=Reading)
    async def get_reading(reviewer: Reviewer = found) -> Response:
        """Each word with its box and confidence. If the report has no reading, the page is read now."""
        return await reviewer.answer(Task(tasks.reading, reviewer.page), JSON)

    @router.get("/preview", **_picture(PNG))
    async def get_preview(choice: Annotated[ChoiceInQuery, Query()], reviewer: Reviewer = found) -> Response:
        """The image that an override with the same fields would give. Nothing is stored."""
        return await reviewer.answer(Task(tasks.preview, reviewer.page, choice), PNG)

    @router.put("/override", response_model=Report, responses=problem_responses(400, 507))
    async def accept_override(choice: Choice, reviewer: Reviewer = found) -> Response:
        """Replace the search's choice. The page is read again, and every download follows."""
        return await reviewer.answer(Task(tasks.accept, reviewer.page, choice), JSON)

    @router.post("/restore", response_model=Report, responses=problem_responses(400, 507))
    async def restore_ink(restoration: Restoration, reviewer: Reviewer = found) -> Response:
        """Put back what the scan shows in a box that may have been lost. It is stored as an override."""
        return await reviewer.answer(Task(tasks.restore, reviewer.page, restoration.box), JSON)

    @router.delete("/override", response_model=Report, responses=problem_responses(507))
    async def undo_override(reviewer: Reviewer = found) -> Response:
        """Go back to the search's choice."""
        return await reviewer.answer(Task(tasks.undo, reviewer.page), JSON)

    return router


def _picture(media_type: str) -> dict[str, Any]:
    content = {media_type: {"schema": {"type": "string", "format": "binary"}}}
    return {"response_class": Response, "responses": {200: {"content": content}}}
