"""The application: its routes, its guard and its OpenAPI document."""

from importlib.metadata import version
from typing import Any

from fastapi import FastAPI, Response

from inkwise_app.api import job_routes, option_routes, result_routes, review_routes, status_routes
from inkwise_app.api.docs_page import add_docs_page
from inkwise_app.api.schemas import JobEvent
from inkwise_app.api.settings import ServerSettings
from inkwise_app.http.guard import SameSiteGuard, is_loopback
from inkwise_app.http.limits import RequestLimits
from inkwise_app.http.problems import ProblemDocument, add_problem_handlers, problem_responses
from inkwise_app.web import add_web_page


class _Application(FastAPI):
    def openapi(self) -> dict[str, Any]:
        document = super().openapi()
        document["components"]["schemas"]["ProblemDocument"] = ProblemDocument.model_json_schema()
        return document


def job_ended(event: JobEvent) -> None:
    """Posted to the URL in INKWISE_WEBHOOKS, signed by the Standard Webhooks scheme. Answer with any 2xx."""


def create_app(settings: ServerSettings) -> FastAPI:
    """The routes find their Service in `app.state.service`."""
    app = _Application(
        title="Inkwise",
        version=version("inkwise"),
        description="Finds the black-and-white version of a scanned page that OCR reads best.",
        docs_url=None,
        redoc_url=None,
        responses=problem_responses(401, 403, 422),
        generate_unique_id_function=lambda route: route.name,
    )
    add_problem_handlers(app)
    app.add_middleware(RequestLimits, uploads=("/v1/jobs", "/v1/binarize", "/v1/options"))
    if not settings.api_keys:  # a browser never sends a key by itself, so keys need no such guard
        app.add_middleware(
            SameSiteGuard, names=settings.allowed_hosts, any_address=not is_loopback(settings.host)
        )
    for routes in (job_routes, option_routes, result_routes, review_routes, status_routes):
        app.include_router(routes.router)
    app.webhooks.post("job-ended", tags=["Jobs"], response_class=Response)(job_ended)
    add_docs_page(app)
    add_web_page(app)
    return app
