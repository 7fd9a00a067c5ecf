"""`--uniform`: one recipe for each document, chosen from a few of its pages."""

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

_SAMPLES = 4


def with_uniform_recipes(
    pending: Sequence[PageEntry], planned: Sequence[PageEntry], options: Options, pool: ProcessPool
) -> list[PageEntry]:
    groups = grouped((page for page in planned if page.status != "failed"), lambda page: page.group)
    unfinished = dict.fromkeys(page.group for page in pending)
    recipes = dict(pool.each(lambda group: (group, _recipe(groups[group], options, pool)), unfinished))
    return [page.but(prefer=recipes[page.group]) for page in pending]


def _recipe(pages: list[PageEntry], options: Options, pool: ProcessPool) -> str | None:
    earlier = next((page.prefer for page in pages if page.prefer), None)
    if earlier or len(pages) == 1:
        return earlier
    samples = [pages[index] for index in spread_indices(len(pages), _SAMPLES)]
    masters = [(Path(page.master), page.page) for page in samples]
    try:
        return pool.run(Task(page_task.choose_recipe, masters, options), len(samples))
    except DependencyError:
        raise
    except InkwiseError:  # each page is then searched alone, and the one at fault fails in its turn
        return None
