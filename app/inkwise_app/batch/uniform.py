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
    groups = grouped((page for page in planned if page.status != "failed"), lambda page: page.collection)
    unfinished = dict.fromkeys(page.collection for page in pending)
    recipes = dict(pool.each(lambda group: (group, _recipe(groups[group], options, pool)), unfinished))
    if options.crop == "content":
        recipes = {group: _sized(recipe, groups[group], options, pool) for group, recipe in recipes.items()}
    return [page.but(prefer=recipes[page.collection]) for page in pending]


def _sized(recipe: str | None, pages: list[PageEntry], options: Options, pool: ProcessPool) -> str | None:
    """With the `trim` that holds the content of each page. Every page is measured, since none may be cut."""
    if recipe is None or "trim=" in recipe:
        return recipe

    def measure(page: PageEntry) -> tuple[int, int]:
        try:
            return pool.run(Task(page_task.measure_content, (Path(page.master), page.page), options))
        except InkwiseError:  # that page will fail in its own turn
            return 1, 1

    widths, heights = zip(*pool.each(measure, pages), strict=True)
    return f"trim=0,0,{max(widths)},{max(heights)}|{recipe}"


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
