"""The review routes, written once for any server that can find a page."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

from fastapi import APIRouter, Depends, Query, Response

from inkwise.model.reading import Reading
from inkwise.model.report import Report
from inkwise_app.http.problems import problem_responses
from inkwise_app.review.choice import BoxesInQuery, BoxInQuery, Choice, ListedBox, LookInQuery
from inkwise_app.review.reviewer import JPEG, JSON, PAGE_PATH, PNG, Reviewer
from inkwise_workers.processes.task import ChildModule, Task

if TYPE_CHECKING:
    from inkwise_app.review import changes, tasks
else:
    changes, tasks = ChildModule("inkwise_app.review.changes"), ChildModule("inkwise_app.review.tasks")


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
    async def get_preview(look: Annotated[LookInQuery, Query()], reviewer: Reviewer = found) -> Response:
        """The image that an override with the same fields would give. Nothing is stored."""
        return await reviewer.answer(Task(tasks.preview, reviewer.page, look), PNG)

    @router.get("/preview/original", **_picture(JPEG))
    async def get_preview_original(
        look: Annotated[LookInQuery, Query()], reviewer: Reviewer = found
    ) -> Response:
        """The scan for viewing, cropped and turned like that preview."""
        return await reviewer.answer(Task(tasks.preview_original, reviewer.page, look), JPEG)

    @router.put("/override", response_model=Report, responses=problem_responses(400, 507))
    async def accept_override(choice: Choice, reviewer: Reviewer = found) -> Response:
        """Replace the search's choice. The page is read again, and every download follows."""
        return await reviewer.change(Task(changes.accept, reviewer.page, choice))

    @router.delete("/override", response_model=Report, responses=problem_responses(507))
    async def undo_override(reviewer: Reviewer = found) -> Response:
        """Go back to the search's choice. Corrected words and dismissed boxes stay."""
        return await reviewer.change(Task(changes.undo, reviewer.page))

    @router.get("/restore", **_picture(PNG))
    async def preview_restore(asked: Annotated[BoxInQuery, Query()], reviewer: Reviewer = found) -> Response:
        """The pixels that restoring this box would change, in green on a transparent page."""
        return await reviewer.answer(Task(tasks.preview_restore, reviewer.page, asked.box[0]), PNG)

    @router.post("/restore", response_model=Report, responses=problem_responses(400, 507))
    async def restore_ink(listed: ListedBox, reviewer: Reviewer = found) -> Response:
        """Put back what the scan shows in a box that may have been lost. It is stored as an override."""
        return await reviewer.change(Task(changes.restore, reviewer.page, listed.box))

    @router.delete("/restore", response_model=Report, responses=problem_responses(507))
    async def undo_restore(asked: Annotated[BoxesInQuery, Query()], reviewer: Reviewer = found) -> Response:
        """Take the ink out again that was restored in these boxes, or in all."""
        return await reviewer.change(Task(changes.undo_restore, reviewer.page, asked.box))

    @router.post("/dismiss", response_model=Report, responses=problem_responses(400, 507))
    async def dismiss_loss(listed: ListedBox, reviewer: Reviewer = found) -> Response:
        """Strike a box from `lost`, as nothing is missing there. With the last one, `ink_lost` goes."""
        return await reviewer.change(Task(changes.dismiss, reviewer.page, listed.box))

    @router.delete("/dismiss", response_model=Report, responses=problem_responses(507))
    async def undo_dismissal(asked: Annotated[BoxesInQuery, Query()], reviewer: Reviewer = found) -> Response:
        """List these dismissed boxes again, or all."""
        return await reviewer.change(Task(changes.undo_dismissal, reviewer.page, asked.box))

    return router


def _picture(media_type: str) -> dict[str, Any]:
    content = {media_type: {"schema": {"type": "string", "format": "binary"}}}
    return {"response_class": Response, "responses": {200: {"content": content}}}
