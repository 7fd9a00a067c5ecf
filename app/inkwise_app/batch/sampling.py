"""What a few of a document's pages decide for all: its language, a missing dpi, and `--uniform`'s recipe."""

from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import TYPE_CHECKING

from inkwise.model.errors import DependencyError, InkwiseError
from inkwise.model.sampling import DPI_SAMPLES, DpiGuess, spread_indices
from inkwise.options import Options
from inkwise_app.batch.entries import PageEntry
from inkwise_app.batch.local_pages import LocalPages
from inkwise_app.batch.membership import grouped
from inkwise_workers.processes.pool import ProcessPool
from inkwise_workers.processes.task import ChildModule, Task

if TYPE_CHECKING:
    from inkwise_app.batch import page_task
else:
    page_task = ChildModule("inkwise_app.batch.page_task")

_SAMPLES = 4
_FOLD_OUT = 1.5  # times the usual area; the other pages are not made as large as such a one


def _unfinished(pending: Sequence[PageEntry], planned: Sequence[PageEntry]) -> dict[str, list[PageEntry]]:
    """The pages that have not failed, for each collection that has a pending one."""
    groups = grouped((page for page in planned if page.status != "failed"), lambda page: page.collection)
    return {page.collection: groups[page.collection] for page in pending}


def with_dpi_guesses(
    pending: Sequence[PageEntry], planned: Sequence[PageEntry], options: Options, pool: ProcessPool
) -> list[PageEntry]:
    groups = _unfinished(pending, planned)
    guesses = dict(pool.each(lambda group: (group, _guesses(groups[group], options, pool)), groups))
    return [page.but(dpi_guesses=guesses[page.collection]) for page in pending]


def _guesses(pages: list[PageEntry], options: Options, pool: ProcessPool) -> tuple[DpiGuess, ...]:
    earlier = next((page.dpi_guesses for page in pages if page.dpi_guesses), ())
    if earlier or len(pages) == 1 or options.input_dpi:
        return earlier
    masters = [(Path(pages[at].master), pages[at].page) for at in spread_indices(len(pages), DPI_SAMPLES)]
    try:
        return pool.run(Task(page_task.guess_document_dpi, masters, options))
    except InkwiseError:  # each page then guesses alone, and the one at fault fails in its turn
        return ()


def with_uniform_recipes(
    pending: Sequence[PageEntry], planned: Sequence[PageEntry], options: Options, pool: ProcessPool
) -> list[PageEntry]:
    groups = _unfinished(pending, planned)
    recipes = dict(pool.each(lambda group: (group, _recipe(groups[group], options, pool)), groups))
    recipes = {group: _sized(recipe, groups[group], options, pool) for group, recipe in recipes.items()}
    return [page.but(prefer=recipes[page.collection]) for page in pending]


def _sized(recipe: str | None, pages: list[PageEntry], options: Options, pool: ProcessPool) -> str | None:
    """The recipe with a `trim` that holds each page. Every page is measured, since none may be cut."""
    if recipe is None or "trim=" in recipe:
        return recipe

    def measure(page: PageEntry) -> list[tuple[int, int]]:
        try:
            return pool.run(Task(page_task.measure, (Path(page.master), page.page), options))
        except InkwiseError:  # that page will fail in its own turn
            return []

    sizes = [size for own in pool.each(measure, pages) for size in own]
    if sizes and options.crop != "content":
        usual = median(width * height for width, height in sizes)
        sizes = [(min(size), max(size)) for size in sizes if size[0] * size[1] <= _FOLD_OUT * usual]
    if not sizes:
        return recipe
    widths, heights = zip(*sizes, strict=True)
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


def with_languages(
    pending: Sequence[PageEntry], planned: Sequence[PageEntry], options: Options, maker: LocalPages
) -> list[PageEntry]:
    groups = _unfinished(pending, planned)
    chosen = dict(maker.side_by_side(lambda group: (group, _language(groups[group], options, maker)), groups))
    return [page.but(lang=chosen[page.collection]) for page in pending]


def _language(pages: list[PageEntry], options: Options, maker: LocalPages) -> str | None:
    if earlier := next((page.lang for page in pages if page.lang), None):
        return earlier
    try:
        return maker.choose_language([pages[index] for index in spread_indices(len(pages))], options)
    except DependencyError:
        raise
    except InkwiseError:  # each page then chooses alone, and the one at fault fails in its turn
        return None
