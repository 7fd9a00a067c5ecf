"""The server of `inkwise review`, which shows the web page a finished batch as one job."""

import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from functools import partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from fastapi import Depends, FastAPI, Request, Response

from inkwise.ocr.tesseract.languages import installed_languages
from inkwise_app.batch.entries import PageEntry
from inkwise_app.batch.finished import FinishedBatch
from inkwise_app.http.async_pool import AsyncPool
from inkwise_app.http.guard import SameSiteGuard
from inkwise_app.http.limits import RequestLimits
from inkwise_app.http.problems import Problem, add_problem_handlers
from inkwise_app.review.batch_as_job import JOB_ID, BatchRow, as_job, as_rows
from inkwise_app.review.batch_page import BatchPage, current_batch
from inkwise_app.review.reviewed_page import ReportFile
from inkwise_app.review.reviewer import JSON, PAGE_PATH, PNG, Reviewer
from inkwise_app.review.routes import review_routes
from inkwise_app.review.text_routes import text_routes
from inkwise_app.review.verdict_routes import verdict_routes
from inkwise_app.web import add_web_page
from inkwise_workers.processes.task import ChildModule, Task
from inkwise_workers.settings import WorkerSettings

if TYPE_CHECKING:
    from inkwise_app.review import tasks
else:
    tasks = ChildModule("inkwise_app.review.tasks")


class NumberedBatch:
    """Numbers a batch's pages, and keeps the numbers when a later run adds or renames pages.

    Otherwise an operator could look at one page and override another.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._lock = threading.Lock()
        self._numbers: dict[object, int] = {}  # by physical page, and by name
        self._unused = count(1)
        self._adopt(current_batch(folder))

    def latest(self, id: str) -> tuple[FinishedBatch, dict[int, PageEntry]]:
        if id != JOB_ID:
            raise Problem(404, f"there is no such job: the batch under review is called {JOB_ID}")
        with self._lock:
            if (batch := current_batch(self._folder)) is not self._batch:
                self._adopt(batch)
            return self._batch, self._pages

    def page(self, id: str, number: int) -> tuple[FinishedBatch, PageEntry]:
        batch, pages = self.latest(id)
        if number not in pages:
            raise Problem(404, f"the batch has no page {number}")
        return batch, pages[number]

    def document(self, entry: PageEntry) -> list[ReportFile]:
        """The finished pages of the file or the folder that the entry belongs to."""
        batch, pages = self.latest(JOB_ID)
        return [
            ReportFile(number, None, batch.folder / page.kept_report)
            for number, page in pages.items()
            if page.status == "done"
            and (page.collection, page.document) == (entry.collection, entry.document)
        ]

    def _adopt(self, batch: FinishedBatch) -> None:
        """Matches pages to their numbers by their scans, and failing that, as for a rescan, by name."""
        keys = [
            (((physical := batch.physical_page(page)), page.name), physical, (page.name, page.source))
            for page in batch.pages
        ]
        indices: dict[int, int] = {}  # by number
        for rank in range(3):
            for index in sorted(set(range(len(keys))) - set(indices.values())):
                if number := self._numbers.get(keys[index][rank]):
                    indices.setdefault(number, index)
        new = sorted(set(range(len(keys))) - set(indices.values()))
        indices |= {next(self._unused): index for index in new}
        self._numbers |= {key: number for number, index in indices.items() for key in keys[index]}
        pages = {number: batch.pages[index] for number, index in indices.items()}
        self._batch, self._pages = batch, dict(sorted(pages.items()))


def create_batch_app(folder: Path) -> FastAPI:
    numbered = NumberedBatch(folder)
    seconds = WorkerSettings.load().page_seconds
    looking, changing = AsyncPool(2, seconds), AsyncPool(1, seconds)  # a batch has one writer

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with closing(looking), closing(changing):
            yield

    def find_any(id: str, n: int) -> BatchPage:
        batch, entry = numbered.page(id, n)
        return BatchPage(batch, entry.name, entry.source)

    def find(id: str, n: int, request: Request) -> Reviewer:
        batch, entry = numbered.page(id, n)
        if entry.status != "done":
            raise Problem(422, f"page {n} failed: {entry.error}")
        page = BatchPage(batch, entry.name, entry.source)
        scan, document = (entry.scan, entry.page), partial(numbered.document, entry)
        if request.method == "GET":
            return Reviewer(page, looking, scan, document)
        in_document = (each.pages for each in batch.documents if each.file == entry.document)
        return Reviewer(page, changing, scan, document, pages_touched=1 + sum(in_document))

    app = FastAPI(openapi_url=None, lifespan=lifespan)

    @app.get("/v1/languages")
    def list_languages() -> dict[str, Any]:
        return {"languages": [{"code": code} for code in installed_languages()]}

    @app.get("/v1/jobs/{id}")
    def get_job(id: str) -> dict[str, Any]:
        return as_job(numbered.latest(id)[0])

    @app.get("/v1/jobs/{id}/pages")
    def list_pages(id: str) -> dict[str, list[BatchRow]]:
        return {"pages": as_rows(*numbered.latest(id))}

    @app.get(f"{PAGE_PATH}/report")
    async def get_report(reviewer: Annotated[Reviewer, Depends(find)]) -> Response:
        return await reviewer.answer(Task(tasks.report, reviewer.page), JSON)

    @app.get(f"{PAGE_PATH}/image")
    async def get_image(reviewer: Annotated[Reviewer, Depends(find)]) -> Response:
        return await reviewer.answer(Task(tasks.image, reviewer.page), PNG)

    app.include_router(review_routes(find))
    app.include_router(text_routes(find))
    app.include_router(verdict_routes(find_any))
    add_web_page(app, batch=JOB_ID)
    add_problem_handlers(app)
    app.add_middleware(RequestLimits)
    app.add_middleware(SameSiteGuard)
    return app
