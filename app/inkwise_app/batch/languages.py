"""`--lang auto`: one language for each document, chosen from a few of its pages."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from inkwise.model.errors import DependencyError, InkwiseError
from inkwise.model.sampling import spread_indices
from inkwise.options import Options
from inkwise_app.batch.entries import PageEntry
from inkwise_app.batch.membership import grouped
from inkwise_workers.processes.pool import ProcessPool
from inkwise_workers.processes.task import ChildModule, Task

if TYPE_CHECKING:
    from inkwise_app.batch import page_task
else:
    page_task = ChildModule("inkwise_app.batch.page_task")


def with_languages(
    pending: Sequence[PageEntry], planned: Sequence[PageEntry], options: Options, pool: ProcessPool
) -> list[PageEntry]:
    groups = grouped((page for page in planned if page.status != "failed"), lambda page: page.group)
    unfinished = dict.fromkeys(page.group for page in pending)
    chosen = dict(pool.each(lambda group: (group, _language(groups[group], options, pool)), unfinished))
    return [page.but(lang=chosen[page.group]) for page in pending]


def _language(pages: list[PageEntry], options: Options, pool: ProcessPool) -> str | None:
    if earlier := next((page.lang for page in pages if page.lang), None):
        return earlier
    masters = [(Path(pages[index].master), pages[index].page) for index in spread_indices(len(pages))]
    try:
        return pool.run(Task(page_task.choose_document_language, masters, options), len(masters))
    except DependencyError:
        raise
    except InkwiseError:  # each page then chooses alone, and the one at fault fails in its turn
        return None
