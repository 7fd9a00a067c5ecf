"""The form's fields are the Options, a word list and a reference."""

from collections import defaultdict
from typing import Any

from inkwise.model.errors import OptionError
from inkwise.options import Options
from inkwise_app.default_options import options_over_defaults

MAX_REFERENCE = 1000
MAX_FIELD_BYTES = 8_000  # of a field, with its repeats
MAX_PLAN_BYTES = 500_000
_PLAN_FIELDS = ("method", "prefer")


def read_fields(fields: list[tuple[str, bytes]]) -> tuple[Options, str | None]:
    """The reference, and the options but `words`. An empty field counts as absent: forms send those."""
    sent: defaultdict[str, list[bytes]] = defaultdict(list)
    for name, value in fields:
        if name != "reference" and name not in Options.model_fields:
            raise OptionError(f"{name[:80] or 'a field with no name'}: no such field; scans go in `file`")
        if value.strip():
            sent[name].append(value)
    sent.pop("words", None)  # a page process reads those
    chosen = {name: _as_text(name, values) for name, values in sent.items()}
    reference = chosen.pop("reference", None)
    if reference and len(reference) > MAX_REFERENCE:
        raise OptionError(f"reference: at most {MAX_REFERENCE} characters")
    return options_over_defaults(chosen), reference


def _as_text(name: str, values: list[bytes]) -> str:
    limit = MAX_PLAN_BYTES if name in _PLAN_FIELDS else MAX_FIELD_BYTES
    if sum(map(len, values)) > limit:
        raise OptionError(f"{name}: longer than its limit of {limit:,} bytes")
    takes_a_list = name != "reference" and isinstance(Options.model_fields[name].default, tuple)
    if len(set(values)) > 1 and not takes_a_list:
        raise OptionError(f"{name}: given twice, with different values")
    try:
        return (b"\n" if name == "meta" else b",").join(dict.fromkeys(values)).decode()
    except UnicodeDecodeError:
        raise OptionError(f"{name}: not UTF-8 text") from None


def form_body(with_scans: bool = True) -> dict[str, Any]:
    """For a route's `openapi_extra`, since the route parses the form itself."""
    binary = {"type": "string", "format": "binary"}
    options = Options.model_json_schema()["properties"]
    properties = {
        "file": {"type": "array", "items": binary, "minItems": 1, "description": "Scans, in page order."},
        "reference": {"type": "string", "maxLength": MAX_REFERENCE, "description": "Your own label."},
        **{name: _without_null(schema) for name, schema in options.items()},
        "words": {**binary, "description": "A word list, one word on each line. May be repeated."},
    }
    schema = {"type": "object", "properties": properties, "required": ["file"], "additionalProperties": False}
    if not with_scans:
        del properties["file"], schema["required"]
    return {"requestBody": {"required": True, "content": {"multipart/form-data": {"schema": schema}}}}


def _without_null(schema: dict[str, Any]) -> dict[str, Any]:
    """Removes the null choice from a field's schema: a form leaves the field out instead."""
    if schema.get("anyOf", [])[1:] != [{"type": "null"}]:
        return schema
    return {**schema["anyOf"][0], "description": schema["description"]}
