"""The options as the web page's form needs them: each one's schema, and its value on this server."""

from typing import Any

from fastapi import APIRouter, Depends

from inkwise.options import Options
from inkwise_app.api.dependencies import authenticate
from inkwise_app.api.form_fields import form_body
from inkwise_app.default_options import default_options, options_over_defaults

router = APIRouter(include_in_schema=False, dependencies=[Depends(authenticate)])


@router.get("/form/options.json")
def describe_options() -> list[dict[str, Any]]:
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
    """Such a field can't be left empty in the form, which would then hide a default that applies."""
    others = {other: value for other, value in values.items() if other != name and value is not None}
    return bool(getattr(options_over_defaults(others), name))
