"""Refuses scans that would replace or join another source's pages, even if that is unplugged."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

from inkwise_app.batch.entries import PageEntry
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.membership import grouped
from inkwise_app.delivery.names import folded


def refuse_other_sources(
    planned: Sequence[PageEntry], kept: Sequence[PageEntry], ledger: Ledger
) -> list[PageEntry]:
    """A folder or a file may take over another's names only if it is that one, moved or copied.

    It is refused as a whole, or the pages that it has more of would still join the other's.
    """
    fold: Callable[[str], str] = folded if ledger.folds_case else str
    holders = defaultdict(list)
    for page in kept:
        if page.status == "done":
            for name in (page.whole_name, *page.documents):
                holders[fold(name)].append(page)
    own = {(page.scan, page.page) for page in ledger.done_pages}
    settled = {page.collection for page in ledger.done_pages}
    refused = grouped((page for page in kept if page.status == "failed"), lambda page: page.collection)

    checked = []
    for group, pages in grouped(planned, lambda page: page.collection).items():
        sums = {fold(page.whole_name): page.sha256 for page in refused.get(group, ())}
        sums |= {fold(page.whole_name): page.sha256 for page in pages if page.status != "failed"}
        names = {*sums, *(fold(file) for page in pages for file in page.documents)}
        others = [other for name in names for other in holders.get(name, ()) if _is_foreign(other, pages[0])]
        unmatched = [other for other in others if sums.get(fold(other.whole_name)) != other.sha256]
        would_replace = any(fold(other.whole_name) in sums for other in unmatched)
        would_join = any(not page.sha256 and (page.scan, page.page) not in own for page in pages)
        if would_replace or (unmatched and would_join):
            error = (
                f"its output would collide with that of other scans, from "
                f"{min(other.group for other in unmatched)}; give -o another folder"
            )
            # A new group joins no document, or it would hold up theirs.
            apart = {} if group in settled else dict.fromkeys(("document", "mets", "markdown"))
            pages = [p if (p.scan, p.page) in own else p.failed(p.error or error).but(**apart) for p in pages]
        checked += pages
    return checked


def _is_foreign(other: PageEntry, page: PageEntry) -> bool:
    """Whether it is from another source. Loose scans in one folder are left to `refuse_clashes`."""
    are_neighbours = Path(other.master).parent == Path(page.master).parent
    return other.group != page.group and not (are_neighbours and other.page_count == page.page_count == 1)
