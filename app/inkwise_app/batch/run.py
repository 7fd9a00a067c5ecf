"""One pass over some scans: survey, name, skip what is done, binarize, assemble, publish."""

import errno
import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from inkwise.formats.atomic import remove_partial_files
from inkwise.model.errors import DependencyError, InkwiseError
from inkwise.options import Options
from inkwise_app.batch import documents
from inkwise_app.batch.clashes import refuse_clashes
from inkwise_app.batch.digests import sha256_of, stamp_of
from inkwise_app.batch.inputs import Input
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.manifest import DocumentEntry, Manifest, PageEntry, Settings
from inkwise_app.batch.naming import Surveyed, name_pages
from inkwise_app.batch.progress import Progress
from inkwise_app.batch.resume import remove_superseded, with_earlier_work
from inkwise_workers.processes.page_process import PageCrash
from inkwise_workers.processes.pool import ProcessPool
from inkwise_workers.processes.task import ChildModule, Task

if TYPE_CHECKING:
    from inkwise_app.batch import document_task, page_task, survey_task
else:
    document_task = ChildModule("inkwise_app.batch.document_task")
    page_task = ChildModule("inkwise_app.batch.page_task")
    survey_task = ChildModule("inkwise_app.batch.survey_task")

_UNIFORM_SAMPLES = 4


class Run:
    def __init__(self, ledger: Ledger, settings: Settings, pool: ProcessPool, progress: Progress) -> None:
        self._ledger = ledger
        self._settings = settings
        self._pool = pool
        self._progress = progress
        ledger.record(Manifest(settings={settings.key: settings}))

    def plan(self, inputs: Sequence[Input], kept: Sequence[PageEntry]) -> list[PageEntry]:
        """Each page of these inputs as pending, done already, or refused. `kept` stay beside them."""
        counts = {(page.master, page.stamp): page.page_count for page in self._ledger.done_pages.values()}
        surveyed = {
            file.scan: file for file in self._pool.each(lambda scan: self._survey(scan, counts), inputs)
        }
        named = name_pages([surveyed[scan] for scan in inputs], self._ledger.destination, self._settings)
        pages = [with_earlier_work(page, self._ledger) for page in named]
        recognized = {page.name for page in pages if page.sha256}  # the same scan, perhaps in a new place
        return refuse_clashes(pages, [page for page in kept if page.name not in recognized], self._ledger)

    def make_pages(self, planned: Sequence[PageEntry]) -> list[PageEntry]:
        earlier = list(self._ledger.pages.values())
        pages = [page for page in planned if page.status != "pending"]
        pending = [page for page in planned if page.status == "pending"]
        for page in pages:
            if page.status == "failed":
                self._progress.failed(page)
        threads = max(1, self._pool.size // max(1, len(pending)))
        try:
            with self._progress.bar(len(pending)):
                if self._settings.uniform:
                    pending = self._with_uniform_recipes(pending, planned)
                with closing(self._pool.each(lambda page: self._make_page(page, threads), pending)) as made:
                    for page in made:
                        self._ledger.record(Manifest(pages=(page,)))
                        self._progress.page_ended(page)
                        pages.append(page)
        finally:
            remove_partial_files(self._ledger.folder / name for page in pending for name in page.files)
        remove_superseded(earlier, pages, self._ledger.folder)
        return pages

    def make_documents(self, files: set[str], pages: Sequence[PageEntry]) -> None:
        members = _grouped(
            (page for page in pages if page.document in files), lambda page: page.document or ""
        )
        try:
            with closing(
                self._pool.each(lambda file: self._make_document(file, members[file]), members)
            ) as made:
                for document in made:
                    self._ledger.record(Manifest(documents=(document,)))
                    self._progress.document_ended(document, len(members[document.file]))
        finally:
            remove_partial_files(self._ledger.folder / file for file in files)

    def _survey(self, scan: Input, counts: dict[tuple[str, str | None], int]) -> Surveyed:
        stamp = stamp_of(scan.path)
        try:
            count = counts.get((str(scan.path), stamp))
            if count is None:
                os.close(os.open(scan.path, os.O_RDONLY | os.O_NONBLOCK))  # tells a busy file from a bad one
                count = self._pool.run(Task(survey_task.count, scan.path))
        except (InkwiseError, OSError) as error:
            return Surveyed(scan, stamp, 1, *_failure(error))
        return Surveyed(scan, stamp, count)

    def _with_uniform_recipes(
        self, pending: list[PageEntry], planned: Sequence[PageEntry]
    ) -> list[PageEntry]:
        groups = _grouped((page for page in planned if page.status != "failed"), lambda page: page.group)
        unfinished = dict.fromkeys(page.group for page in pending)
        recipes = dict(
            self._pool.each(lambda group: (group, self._uniform_recipe(groups[group])), unfinished)
        )
        return [page.but(prefer=recipes[page.group]) for page in pending]

    def _uniform_recipe(self, pages: list[PageEntry]) -> str | None:
        earlier = next((page.prefer for page in pages if page.prefer), None)
        if earlier or len(pages) == 1:
            return earlier
        # The middles of equal parts, which passes over the covers.
        count = min(_UNIFORM_SAMPLES, len(pages))
        samples = [pages[(2 * part + 1) * len(pages) // (2 * count)] for part in range(count)]
        masters = [(Path(page.master), page.page) for page in samples]
        try:
            return self._pool.run(Task(page_task.choose_recipe, masters, self._settings.options), count)
        except DependencyError:
            raise
        except InkwiseError:  # each page is then searched alone, and the one at fault fails in its turn
            return None

    def _make_page(self, page: PageEntry, threads: int) -> PageEntry:
        options = self._settings.options.model_copy(update={"prefer": page.prefer} if page.prefer else {})
        try:
            page = page.but(sha256=page.sha256 or sha256_of(Path(page.master), page.stamp))
            return self._pool.run(Task(page_task.make_page, self._ledger.folder, page, options, threads))
        except (InkwiseError, OSError) as error:
            return page.failed(*_failure(error))

    def _make_document(self, file: str, pages: list[PageEntry]) -> DocumentEntry:
        def write(path: Path, stored: list[documents.PageFiles], options: Options) -> None:
            self._pool.run(Task(document_task.write, path, stored, options), len(pages))

        try:
            return documents.assemble(file, pages, self._settings.options, self._ledger, write)
        except (InkwiseError, OSError) as error:
            return documents.failure(file, _failure(error)[0], self._ledger)


def _grouped(pages: Iterable[PageEntry], key: Callable[[PageEntry], str]) -> dict[str, list[PageEntry]]:
    groups = defaultdict(list)
    for page in pages:
        groups[key(page)].append(page)
    return groups


def _failure(error: InkwiseError | OSError) -> tuple[str, bool]:
    """The cause, and whether it may pass by itself. What would fail every other page too ends the run."""
    if isinstance(error, DependencyError):
        raise error
    if not isinstance(error, OSError):
        return str(error), isinstance(error, PageCrash)
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EROFS):
        raise error
    return f"{error.strerror or error}" + (f": {error.filename}" if error.filename else ""), True
