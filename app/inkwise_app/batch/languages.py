"""`--lang auto`: one language for each document, chosen from a few of its pages."""

from collections.abc import Sequence

from inkwise.model.errors import DependencyError, InkwiseError
from inkwise.model.sampling import spread_indices
from inkwise.options import Options
from inkwise_app.batch.entries import PageEntry
from inkwise_app.batch.local_pages import LocalPages
from inkwise_app.batch.membership import grouped


def with_languages(
    pending: Sequence[PageEntry], planned: Sequence[PageEntry], options: Options, maker: LocalPages
) -> list[PageEntry]:
    groups = grouped((page for page in planned if page.status != "failed"), lambda page: page.collection)
    unfinished = dict.fromkeys(page.collection for page in pending)
    chosen = dict(
        maker.side_by_side(lambda group: (group, _language(groups[group], options, maker)), unfinished)
    )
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
