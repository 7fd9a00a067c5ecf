"""What the service can do, and how it is."""

from fastapi import APIRouter, Depends, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest

from inkwise_app.api.dependencies import CurrentService, authenticate
from inkwise_app.api.schemas import Health, Language, LanguageList, Readiness
from inkwise_app.default_options import options_over_defaults
from inkwise_app.http.problems import Problem, problem_responses

router = APIRouter(tags=["Status"])


@router.get("/v1/languages", dependencies=[Depends(authenticate)])
async def list_languages(service: CurrentService) -> LanguageList:
    """The codes that `lang` takes."""
    found = await service.dictionaries_by_language()
    return LanguageList(
        default=options_over_defaults({}).lang,
        languages=[Language(code=code, dictionary=dictionary) for code, dictionary in found.items()],
    )


@router.head("/healthz", include_in_schema=False)
@router.get("/healthz")
async def get_health() -> Health:
    """The API is alive. Needs no key."""
    return Health()


@router.head("/readyz", include_in_schema=False)
@router.get("/readyz", responses=problem_responses(503))
def get_readiness(service: CurrentService) -> Readiness:
    """A page sent now would be worked on. Needs no key."""
    faults = []
    if service.stopping.is_set():
        faults.append("the service is stopping")
    if not service.redis_answers():
        faults.append("Redis is down; accepted jobs are safe, and go on when it is back")
    elif not service.dispatcher.workers:
        faults.append("no worker is running")
    if not service.has_room():
        faults.append("the disk is full")
    if faults:
        raise Problem(503, "; ".join(faults), retry_after=5)
    return Readiness(workers=service.dispatcher.workers)


@router.get("/metrics", dependencies=[Depends(authenticate)], response_class=PlainTextResponse)
def get_metrics(service: CurrentService) -> Response:
    """In Prometheus's text format."""
    return Response(generate_latest(service.metrics.registry), media_type=CONTENT_TYPE_PLAIN_0_0_4)
