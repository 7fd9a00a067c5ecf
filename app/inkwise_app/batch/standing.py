"""Which of the pages that a run does not touch stay in the batch."""

import os
from collections.abc import Sequence
from pathlib import Path

from inkwise_app.batch.destination import is_delivered
from inkwise_app.batch.digests import stamp_of
from inkwise_app.batch.entries import Arrival, PageEntry
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.membership import grouped


def merged(kept: Sequence[PageEntry], new: Sequence[PageEntry], ledger: Ledger) -> list[PageEntry]:
    """All the pages of the batch, after a run that made `new`."""
    made = {page.whole_name for page in new if page.status == "done"}
    tried = {page.whole_name for page in new}
    done = [page for page in kept if page.status == "done" and page.whole_name not in made]
    done += [page for page in new if page.status == "done"]
    begun = {place for page in done for place in (page.scan, page.collection)}
    scans = {(page.collection, page.size_and_date) for page in done}
    names = {page.whole_name for page in done}
    earlier = grouped((p for p in ledger.done_pages if p.md5 and p.whole_name not in names), lambda p: p.scan)

    others = []
    for scan, pages in grouped((p for p in kept if p.status != "done"), lambda p: p.scan).items():
        first, before = pages[0], earlier.get(scan, [])
        if scan in begun:  # a file is whole or it is failed
            stays = True
        elif first.arrival.is_closed:  # its document lacks it for good
            stays = not before
        elif os.path.lexists(first.master) and not first.arrival.has_left:
            stays = not first.is_awaited or (first.collection in begun and first.whole_name not in tried)
        elif stamp_of(Path(first.master).parent) is None:  # out of reach with its folder, or moved with it
            stays = first.collection in begun and first.whole_name not in tried
        else:  # removing a refused scan withdraws it, but one that left too early is missed
            was_renamed = (first.collection, first.size_and_date) in scans
            was_done = any(page.sha256 == first.sha256 for page in before)
            stays = first.is_awaited and not (was_renamed or was_done)
        others += pages if stays else [page.but(arrival=_gone(page, first)) for page in before]
    return done + others + [page for page in new if page.status != "done"]


def _gone(earlier: PageEntry, failed: PageEntry) -> Arrival:
    """The arrival of an earlier page that counts again, once its failed rescan is withdrawn."""
    return earlier.arrival.but(has_left=failed.arrival.has_left, is_closed=failed.arrival.is_closed)


def is_collected(page: PageEntry, folder: Path) -> bool:
    """Whether all of the page's delivered files have been taken out of the output folder."""
    files = (name for name in (*page.files, *page.documents) if is_delivered(name))
    return page.status == "done" and not any(os.path.lexists(folder / name) for name in files)
