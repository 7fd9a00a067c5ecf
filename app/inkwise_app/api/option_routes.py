"""Try a form's options before sending any scan."""

from fastapi import APIRouter, Depends, Request
from fastapi.concurrency import run_in_threadpool

from inkwise.options import Options
from inkwise_app.api.dependencies import CurrentService, authenticate
from inkwise_app.api.form_fields import form_body
from inkwise_app.api.intake import read_options
from inkwise_app.api.upload import receive_form
from inkwise_app.http.problems import Problem, problem_responses

router = APIRouter(prefix="/v1", tags=["Jobs"], dependencies=[Depends(authenticate)])


@router.post(
    "/options",
    openapi_extra=form_body(with_scans=False),
    responses=problem_responses(400, 408, 413, 415, 507),
)
async def check_options(service: CurrentService, request: Request) -> Options:
    """The options that a job with these fields would have, the server's defaults included, but `words`."""
    draft = await run_in_threadpool(service.store.new_draft)
    try:
        form = await receive_form(request, draft, service.settings)
    finally:
        await run_in_threadpool(draft.discard)
    if form.file_names:
        raise Problem(422, "file: this route takes no scan; use POST /v1/jobs")
    return (await run_in_threadpool(read_options, form))[0]
