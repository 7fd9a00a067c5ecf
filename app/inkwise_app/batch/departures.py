"""Notes which scans have left a hot folder, and which documents have closed."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from inkwise.formats.registry import FORMATS
from inkwise_app.batch.digests import is_unchanged
from inkwise_app.batch.entries import DocumentEntry, PageEntry
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.membership import grouped, members_by_document
from inkwise_app.batch.settings import Settings
from inkwise_app.batch.settling import Sighting
from inkwise_app.batch.standing import is_collected
from inkwise_app.delivery.documents import markdown_name


class Listing(NamedTuple):
    """What one poll saw."""

    root: Path
    scans: Mapping[Path, Sighting]
    markers: Mapping[Path, str] | None  # each marker's file id, by its folder. None without --ready


def note_departures(ledger: Ledger, listing: Listing, settings: Settings) -> None:
    """Records which scans have left. Pages that nothing needs are forgotten, which frees their names."""
    follow_move(ledger, listing.root)
    noted = []
    for pages in grouped(ledger.pages, lambda page: page.collection).values():
        if Path(pages[0].master).is_relative_to(listing.root):
            noted += _with_whereabouts(pages, listing, settings, ledger.documents)
    ledger.adopt(noted)
    if ledger.was_collected:
        ledger.forget(_collected(ledger))


def follow_move(ledger: Ledger, root: Path) -> None:
    """Updates the scans' paths after a hot folder was moved or mounted elsewhere.

    It is known by a scan that it still holds.
    """
    watched = (page for page in ledger.pages if page.arrival.file_id)
    for former, pages in grouped(watched, lambda page: page.master.removesuffix(page.source)).items():
        is_same = (is_unchanged(root / page.source, None, page.sha256) for page in pages)
        if Path(former) != root and not Path(former).exists() and any(is_same):
            moved = {page.scan for page in pages}
            others = [page for page in ledger.pages if page.scan not in moved]
            ledger.replace_all(others + [_moved(page, Path(former), root) for page in pages])


def _moved(page: PageEntry, former: Path, root: Path) -> PageEntry:
    """The page under the new root. File ids are dropped, since the files may be copies."""
    page = page.but(master=str(root / page.source), group=str(root / Path(page.group).relative_to(former)))
    return page.arrived(marker=None, file_id=page.arrival.file_id if page.arrival.has_left else None)


def _with_whereabouts(
    pages: Sequence[PageEntry], listing: Listing, settings: Settings, documents: Mapping[str, DocumentEntry]
) -> list[PageEntry]:
    """One document's pages, with whether each scan has left and whether the document has closed."""
    first, sightings = pages[0], [listing.scans.get(Path(page.master)) for page in pages]
    marker = next(filter(None, (page.arrival.marker for page in pages)), None)
    was_closed = any(page.arrival.is_closed for page in pages)
    are_there = [_is_there(page, sighting) for page, sighting in zip(pages, sightings, strict=True)]
    if all(page.arrival.has_left for page in pages) and any(are_there):  # the folder was only out of reach
        was_closed, marker = False, None

    is_closed = was_closed
    if first.documents and first.group != first.master and not was_closed:
        now = listing.markers.get(Path(first.group)) if listing.markers else None
        made = [documents.get(file) for file in members_by_document(pages)]
        was_marked = marker or any(each and each.md5 for each in made)
        is_made = all(each and each.status == "done" for each in made)
        if listing.markers is not None and was_marked and (now is None or now != (marker or now)):
            is_closed = is_made or not any(are_there)  # until then, a scan that failed can still be replaced
        # A page whose scan has gone can't be made again for another kind of document.
        gone = (page for page, is_there in zip(pages, are_there, strict=True) if not is_there)
        is_closed |= any(page.status == "done" and not _fits(page, settings) for page in gone)
        marker = marker if is_closed else now or marker

    noted = []
    for page, sighting in zip(pages, sightings, strict=True):
        page = page.arrived(marker=marker, is_closed=is_closed)
        is_there = _is_there(page, sighting)
        file_id = sighting.file_id if sighting and is_there else page.arrival.file_id
        noted.append(page.arrived(has_left=not is_there, file_id=file_id))
    return noted


def _is_there(page: PageEntry, sighting: Sighting | None) -> bool:
    """Whether the page's scan is there. A file changed in place counts, unless its document is closed."""
    arrival = page.arrival
    if sighting is None or sighting.stamp == page.stamp:
        return sighting is not None
    if arrival.has_left or (arrival.file_id and arrival.file_id not in sighting.file_ids):
        return False
    if arrival.file_id and not arrival.is_closed:
        return True
    return bool(is_unchanged(Path(page.master), page.stamp, page.sha256))


def _fits(page: PageEntry, settings: Settings) -> bool:
    """Whether it is in the kinds of document that these settings give."""
    options = settings.options
    suffix = FORMATS[options.format].suffix if settings.has_documents else None
    has_markdown = markdown_name("", options, is_one_file=False) is not None
    kinds = (
        page.document and Path(page.document).suffix,
        bool(page.mets),
        bool(page.markdown),
        bool(page.stack),
    )
    return kinds == (suffix, options.mets, has_markdown, bool(suffix) and options.separate != "none")


def _collected(ledger: Ledger) -> list[PageEntry]:
    """The pages whose files were taken away with the manifest, and that no open document needs."""
    collected = []
    for pages in grouped(
        ledger.pages, lambda page: page.collection if page.documents else page.scan
    ).values():
        first = pages[0]
        made = map(ledger.documents.get, members_by_document(pages))
        is_over = not first.documents or (
            (first.arrival.is_closed or first.group == first.master)
            and all(page.arrival.has_left for page in pages)
            and all(each and each.status == "done" for each in made)
        )
        if is_over and all(is_collected(page, ledger.folder) for page in pages):
            collected += pages
    return collected
