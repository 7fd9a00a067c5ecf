"""Pages made on this machine, each in a page process, and what an error there means for the run."""

import errno
from collections.abc import Callable, Generator, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from inkwise.model.errors import DependencyError, InkwiseError
from inkwise.options import Options
from inkwise_app.batch.entries import Choices, PageEntry
from inkwise_workers.processes.page_process import PageCrash
from inkwise_workers.processes.pool import ProcessPool
from inkwise_workers.processes.task import ChildModule, Result, Task

if TYPE_CHECKING:
    from inkwise_app.batch import page_task
else:
    page_task = ChildModule("inkwise_app.batch.page_task")

Item = TypeVar("Item")
Work = Callable[[PageEntry], list[PageEntry]]


class LocalPages:
    def __init__(self, pool: ProcessPool, folder: Path) -> None:
        self._pool = pool
        self._folder = folder
        self._threads = 1

    def each(self, work: Work, pending: Sequence[PageEntry]) -> Generator[list[PageEntry], None, None]:
        """Runs `work`, which calls `make`, side by side. The caller records each result before the next."""
        self._threads = max(1, self._pool.size // max(1, len(pending)))
        return self.side_by_side(work, pending)

    def side_by_side(
        self, work: Callable[[Item], Result], items: Iterable[Item]
    ) -> Generator[Result, None, None]:
        return self._pool.each(work, items)

    def choose_language(self, samples: list[PageEntry], options: Options) -> str | None:
        masters = [(Path(page.master), page.page) for page in samples]
        return self._pool.run(Task(page_task.choose_document_language, masters, options), len(masters))

    def make(self, page: PageEntry, options: Options, choices: Choices) -> list[PageEntry]:
        """Writes the files of the page, or of its parts. An operator's earlier choices are kept."""
        return self._pool.run(Task(page_task.make_page, self._folder, page, options, choices, self._threads))


def failure_of(error: InkwiseError | OSError) -> tuple[str, bool]:
    """The cause, and whether a retry may help. An error that would fail every page is raised again."""
    if isinstance(error, DependencyError):
        raise error
    if not isinstance(error, OSError):
        return str(error), isinstance(error, PageCrash)
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EROFS):
        raise error
    return f"{error.strerror or error}" + (f": {error.filename}" if error.filename else ""), True
