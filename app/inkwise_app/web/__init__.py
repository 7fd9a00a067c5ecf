"""The web page: static files, served alike by `inkwise serve` and `inkwise review`."""

from pathlib import Path

from fastapi import APIRouter, FastAPI, HTTPException
from fastapi.responses import JSONResponse, Response

from inkwise.model.edits import MAX_WORD_LENGTH
from inkwise.model.flags import FLAG_MEANINGS
from inkwise_app.delivery.names import SCAN_SUFFIXES
from inkwise_app.delivery.order import LONE_DIGITS
from inkwise_workers.store.records import MAX_NOTE_LENGTH

_FOLDER = Path(__file__).parent
# Not `mimetypes`, whose answers depend on the machine: a browser refuses a module of the wrong type.
_MEDIA_TYPES = {".css": "text/css", ".html": "text/html", ".js": "text/javascript", ".svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "Cache-Control": "no-cache",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def add_web_page(app: FastAPI, batch: str | None = None) -> None:
    """Serve the page at `/`. With `batch`, a job's id, it opens on that job and offers no upload."""
    router = APIRouter(include_in_schema=False)
    static = {
        path.relative_to(_FOLDER / "static").as_posix(): path
        for path in (_FOLDER / "static").rglob("*")
        if path.suffix in _MEDIA_TYPES
    }

    @router.get("/")
    def page() -> Response:
        return _file(_FOLDER / "index.html")

    @router.get("/static/site.json")
    def site() -> Response:
        facts = {
            "batch": batch,
            "flags": FLAG_MEANINGS,
            "scan_suffixes": sorted(SCAN_SUFFIXES),
            "lone_digits": LONE_DIGITS,
            "max_note_length": MAX_NOTE_LENGTH,
            "max_word_length": MAX_WORD_LENGTH,
        }
        return JSONResponse(facts, headers=_HEADERS)

    @router.get("/static/{name:path}")
    def static_file(name: str) -> Response:
        if name not in static:
            raise HTTPException(404, "The web page has no such file.")
        return _file(static[name])

    app.include_router(router)


def _file(path: Path) -> Response:
    return Response(path.read_bytes(), media_type=_MEDIA_TYPES[path.suffix], headers=_HEADERS)
