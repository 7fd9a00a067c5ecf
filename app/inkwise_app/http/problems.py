"""Every error leaves as an RFC 9457 problem document."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException

from inkwise.model.errors import InkwiseError
from inkwise_workers.logs import log
from inkwise_workers.processes.page_process import PageBug
from inkwise_workers.store.records import is_disk_full

MEDIA_TYPE = "application/problem+json"
MAX_DETAIL = 1000

# Python's own phrases change between its versions, and these are promised.
_TITLES = {413: "Content Too Large", 422: "Unprocessable Content"}
_MEANINGS = {
    400: "The request is malformed.",
    401: "The API key is missing or wrong.",
    403: "The server has no keys, and the request came from another site.",
    404: "There is no such job or page, or it belongs to another name.",
    408: "The upload stalled.",
    409: "It is not finished yet: see Retry-After.",
    413: "The upload is past a limit.",
    415: "The body is not multipart/form-data.",
    422: "A file, an option or a page is at fault: `detail` names the cause.",
    429: "The queue is full: see Retry-After.",
    503: "The service can't do this at the moment.",
    507: "The disk is full.",
}


class Problem(HTTPException):
    def __init__(self, status: int, detail: str, retry_after: int | None = None) -> None:
        super().__init__(status, detail, {"Retry-After": str(retry_after)} if retry_after else None)


class ProblemDocument(BaseModel):
    type: str = "about:blank"
    title: str
    status: int
    detail: str = Field(description="One line that names the cause and the fix.")


def disk_full() -> Problem:
    detail = "the server's disk is full: delete finished jobs or free space (see INKWISE_MIN_FREE_MB)"
    return Problem(507, detail, retry_after=60)


def problem_response(status: int, detail: str, headers: Mapping[str, str] | None = None) -> Response:
    title = _TITLES.get(status) or HTTPStatus(status).phrase
    if len(detail) > MAX_DETAIL:  # it may quote the request; the fix comes last
        detail = f"{detail[: MAX_DETAIL // 2]} … {detail[3 - MAX_DETAIL // 2 :]}"
    document = ProblemDocument(title=title, status=status, detail=detail.encode(errors="replace").decode())
    return Response(document.model_dump_json(), status, headers, MEDIA_TYPE)


def problem_responses(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """For a route's `responses`."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/ProblemDocument"}}}
    return {status: {"description": _MEANINGS[status], "content": content} for status in statuses}


def add_problem_handlers(app: FastAPI) -> None:
    for kind in (HTTPException, RequestValidationError, InkwiseError, OSError, Exception):
        app.add_exception_handler(kind, _answer)


async def _answer(request: Request, error: Exception) -> Response:
    problem = _as_problem(error)
    if problem is None:
        log("request_failed", logging.ERROR, error, method=request.method, path=request.url.path)
        problem = Problem(500, "internal error: the server's log has the details")
    return problem_response(problem.status_code, str(problem.detail), problem.headers)


def _field(location: tuple[int | str, ...]) -> str:
    """The innermost field name of an error's location."""
    return next(step for step in reversed(location) if isinstance(step, str))


def _as_problem(error: Exception) -> HTTPException | None:
    if isinstance(error, HTTPException):
        return error
    if isinstance(error, RequestValidationError):
        return Problem(422, "; ".join(f"{_field(each['loc'])}: {each['msg']}" for each in error.errors()))
    if isinstance(error, InkwiseError) and not isinstance(error, PageBug):
        return Problem(422, str(error))
    if isinstance(error, OSError) and is_disk_full(error):
        return disk_full()
    return None
