"""An operator's verdict on a page. A failed page can have one too, and no page process is needed."""

from collections.abc import Callable
from typing import Any, Protocol

from fastapi import APIRouter, Depends

from inkwise_app.http.problems import problem_responses
from inkwise_app.review.reviewer import PAGE_PATH
from inkwise_workers.store.records import Verdict


class JudgedPage(Protocol):
    def set_verdict(self, verdict: Verdict | None) -> None: ...


def verdict_routes(find: Callable[..., Any]) -> APIRouter:
    """`find` is a dependency that gives the JudgedPage that the path names."""
    router = APIRouter(prefix=PAGE_PATH, tags=["Review"], responses=problem_responses(404, 409, 507))
    found = Depends(find)

    @router.put("/verdict", responses=problem_responses(400))
    def set_verdict(verdict: Verdict, page: JudgedPage = found) -> Verdict:
        """Record that the page was checked, or must be scanned again. The page list shows it."""
        page.set_verdict(verdict)
        return verdict

    @router.delete("/verdict", status_code=204)
    def clear_verdict(page: JudgedPage = found) -> None:
        """Take the verdict back."""
        page.set_verdict(None)

    return router
