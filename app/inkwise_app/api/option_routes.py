"""The options as this server would apply them, before any scan is sent."""

from typing import Any

from fastapi import APIRouter, Depends, Request
from fastapi.concurrency import run_in_threadpool

from inkwise.options import Options
from inkwise_app.api.dependencies import CurrentService, authenticate
from inkwise_app.api.form_fields import form_body
from inkwise_app.api.intake import read_options
from inkwise_app.api.upload import receive_form
from inkwise_app.default_options import default_options, options_over_defaults
from inkwise_app.http.problems import Problem, problem_responses

router = APIRouter(tags=["Jobs"], dependencies=[Depends(authenticate)])


@router.post(
    "/v1/options",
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


@router.get("/form/options.json", include_in_schema=False)
def describe_options() -> list[dict[str, Any]]:
    """For the web page's form: each option's schema, and its value on this server."""
    schemas = form_body()["requestBody"]["content"]["multipart/form-data"]["schema"]["properties"]
    values, set_by_server = options_over_defaults({}).model_dump(mode="json"), default_options()
    if not values["text"]:
        values["text"] = ["txt"]  # the page shows the text and offers a searchable PDF, so it is read anyway
    return [
        {
            "name": name,
            "schema": schemas[name],
            "value": values[name],
            "set_by_server": name in set_by_server,
            "required": _returns_if_left_out(name, values),
        }
        for name in Options.model_fields
    ]


def _returns_if_left_out(name: str, values: dict[str, Any]) -> bool:
    """Whether the server would supply a value if the field were empty, so that the form requires it."""
    others = {other: value for other, value in values.items() if other != name and value is not None}
    return bool(getattr(options_over_defaults(others), name))
