"""An operator's corrections of words."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

from fastapi import APIRouter, Depends, Query, Response
from fastapi.concurrency import run_in_threadpool

from inkwise.model.report import Report
from inkwise_app.http.problems import problem_responses
from inkwise_app.review.choice import AsRead, BoxesInQuery, Corrections, MatchList, Words
from inkwise_app.review.reviewer import JSON, PAGE_PATH, Reviewer
from inkwise_workers.processes.task import ChildModule, Task

if TYPE_CHECKING:
    from inkwise_app.review import changes, matches
else:
    changes, matches = ChildModule("inkwise_app.review.changes"), ChildModule("inkwise_app.review.matches")


def text_routes(find: Callable[..., Any]) -> APIRouter:
    """`find` is a dependency that gives the Reviewer of the page that the path names."""
    router = APIRouter(prefix=PAGE_PATH, tags=["Review"], responses=problem_responses(404, 409))
    found = Depends(find)

    @router.put("/text", response_model=Report, responses=problem_responses(400, 507))
    async def correct_text(asked: Corrections, reviewer: Reviewer = found) -> Response:
        """Set, add or delete words. Corrections in other boxes stay, and every download follows."""
        return await reviewer.change(Task(changes.correct, reviewer.page, asked.corrections))

    @router.delete("/text", response_model=Report, responses=problem_responses(507))
    async def undo_corrections(
        asked: Annotated[BoxesInQuery, Query()], reviewer: Reviewer = found
    ) -> Response:
        """Take back the corrections in these boxes, or all."""
        return await reviewer.change(Task(changes.undo_corrections, reviewer.page, asked.box))

    @router.get("/matches", response_model=MatchList)
    async def find_matches(
        was: Annotated[AsRead, Query(description="The word as it was read.")],
        text: Annotated[Words, Query(description="The right word.")],
        reviewer: Reviewer = found,
    ) -> Response:
        """The same correction for each place in the page's document where that word was read."""
        document = await run_in_threadpool(reviewer.document)
        return await reviewer.answer(Task(matches.find, document, was, text), JSON, len(document))

    return router
