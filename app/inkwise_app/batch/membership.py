"""Which pages make up each document, and whether it still matches them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

from inkwise_app.batch.destination import Destination
from inkwise_app.batch.digests import fingerprint
from inkwise_app.batch.entries import DocumentEntry, HeldPage, PageEntry
from inkwise_app.delivery.order import natural_order, page_order

_Key = TypeVar("_Key")


def grouped(pages: Iterable[PageEntry], key: Callable[[PageEntry], _Key]) -> dict[_Key, list[PageEntry]]:
    groups = defaultdict(list)
    for page in pages:
        groups[key(page)].append(page)
    return dict(groups)


def in_order(pages: Iterable[PageEntry], destination: Destination) -> list[PageEntry]:
    if destination.file:  # its pages are numbered in the order that their scans were named
        return sorted(pages, key=lambda page: natural_order(page.name))
    return sorted(pages, key=lambda p: (p.arrival.round, page_order(p.source), p.page, p.part or ""))


def members_by_document(pages: Iterable[PageEntry]) -> dict[str, list[PageEntry]]:
    members = defaultdict(list)
    for page in pages:
        for file in page.documents:
            members[file].append(page)
    return dict(members)


def held(pages: Iterable[PageEntry]) -> tuple[HeldPage, ...]:
    return tuple(HeldPage(name=page.name, source=page.source) for page in pages)


def state_of(members: Sequence[PageEntry]) -> str:
    return fingerprint([(page.name, page.status, page.md5) for page in members])


def following(document: DocumentEntry, members: Sequence[PageEntry]) -> DocumentEntry:
    """The document, set to pending if its pages have changed since it was made or refused."""
    if document.pages_state == state_of(members):
        return document
    return document.but(status="pending", error=None, pages_missing=0, is_transient=False)


def with_drops(pages: Sequence[PageEntry], documents: Mapping[str, DocumentEntry]) -> tuple[PageEntry, ...]:
    dropped = {page.name for each in documents.values() if each.status == "done" for page in each.dropped}
    return tuple(
        page if page.dropped == (page.name in dropped) else page.but(dropped=not page.dropped)
        for page in pages
    )
