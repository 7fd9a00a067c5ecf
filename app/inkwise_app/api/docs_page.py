"""/docs: the OpenAPI document as one plain page, which loads nothing."""

import json
import re
from collections.abc import Iterable
from html import escape
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

Schema = dict[str, Any]

router = APIRouter()
_STYLE = """
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
h3 { margin: 2.5rem 0 .5rem; overflow-wrap: anywhere }
nav a { display: block; text-decoration: none; overflow-wrap: anywhere }
div { overflow-x: auto }
table { border-collapse: collapse; width: 100%; margin: .75rem 0; font-size: .9rem }
th, td { text-align: left; vertical-align: top; padding: .3rem .8rem .3rem 0; border-top: 1px solid #8884 }
"""


@router.get("/docs", include_in_schema=False)
def show_docs(request: Request) -> HTMLResponse:
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    return HTMLResponse(_page(request.app.openapi()), headers={"Content-Security-Policy": policy})


def _page(document: Schema) -> str:
    title = escape(f"{document['info']['title']} {document['info']['version']}")
    operations = [
        (escape(f"{method.upper()} {path}"), operation)
        for path, methods in document["paths"].items()
        for method, operation in methods.items()
    ]
    contents = (f'<a href="#{each["operationId"]}"><code>{name}</code></a>' for name, each in operations)
    models = (
        f'<h3 id="{name}">{name}</h3><p>{_prose(schema)}</p>{_fields(schema)}'
        for name, schema in document["components"]["schemas"].items()
    )
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        f'<meta name="viewport" content="width=device-width"><title>{title}</title><style>{_STYLE}</style>'
        f"<h1>{title}</h1><p>{_prose(document['info'])} "
        'For tools: <a href="openapi.json">openapi.json</a>.</p>'
        f"<nav>{''.join(contents)}</nav><h2>Routes</h2>{''.join(_operation(*each) for each in operations)}"
        f"<h2>Models</h2>{''.join(models)}</html>"
    )


def _operation(name: str, operation: Schema) -> str:
    parameters = (
        (f"<code>{each['name']}</code> ({each['in']})", _kind(each["schema"]), _prose(each))
        for each in operation.get("parameters", [])
    )
    bodies = operation.get("requestBody", {}).get("content", {})
    answers = (
        (status, " or ".join(map(_content, answer.get("content", {}).items())), _prose(answer))
        for status, answer in sorted(operation["responses"].items())
    )
    return (
        f'<h3 id="{operation["operationId"]}"><code>{name}</code></h3><p>{_prose(operation)}</p>'
        + _table(("Parameter", "Values", "Meaning"), parameters)
        + "".join(f"<p>Body: {_content(body)}</p>{_fields(body[1]['schema'])}" for body in bodies.items())
        + _table(("Answer", "Content", "Meaning"), answers)
    )


def _content(entry: tuple[str, Schema]) -> str:
    media_type, schema = entry[0], entry[1].get("schema", {})
    return _kind(schema) if "$ref" in schema else escape(media_type)


def _fields(schema: Schema) -> str:
    fields = schema.get("properties", {}).items()
    return _table(
        ("Field", "Values", "Meaning"), ((f"<code>{n}</code>", _kind(f), _prose(f)) for n, f in fields)
    )


def _kind(schema: Schema) -> str:
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        kind = f'<a href="#{name}">{name}</a>'
    elif "anyOf" in schema:
        kind = " or ".join(map(_kind, schema["anyOf"]))
    elif "enum" in schema:
        kind = " | ".join(f"<code>{escape(str(value))}</code>" for value in schema["enum"])
    elif "items" in schema:
        kind = f"list of {_kind(schema['items'])}"
    else:
        kind = "file" if schema.get("format") == "binary" else schema.get("type", "any")
    if "minimum" in schema and "maximum" in schema:
        kind += f", {schema['minimum']:g} to {schema['maximum']:g}"
    if schema.get("default") not in (None, [], {}):
        kind += f"; default <code>{escape(json.dumps(schema['default']))}</code>"
    return kind


def _prose(described: Schema) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(described.get("description", "")))


def _table(headings: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    body = "".join("<tr><td>" + "<td>".join(row) for row in rows)
    return f"<div><table><tr><th>{'<th>'.join(headings)}{body}</table></div>" if body else ""
