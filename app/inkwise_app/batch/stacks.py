"""`--separate`: gives the pages of each stack their documents, once it is known what is on them."""

import os
from collections.abc import Collection, Iterator, Sequence
from pathlib import PurePosixPath

from inkwise.formats.registry import FORMATS
from inkwise_app.batch.entries import Leftover, PageEntry
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.manifest import Change
from inkwise_app.batch.membership import grouped, in_order
from inkwise_app.delivery.names import folded, numbered_names
from inkwise_app.delivery.separation import StackedPage, sections


def separate_stacks(ledger: Ledger, collections: Collection[str]) -> None:
    """Assigns the stacks' pages to documents. A failed page holds up the one that it lies in."""
    stacked = [p for p in ledger.pages if p.stack and p.document and p.collection in collections]
    if not stacked:
        return
    holders = {folded(_stem(page.document)): page.collection for page in ledger.pages if page.document}
    holders |= {folded(name): "" for page in ledger.pages for name in (page.name, page.whole_name)}
    for collection, pages in grouped(in_order(stacked, ledger.destination), lambda p: p.collection).items():
        separated = list(_separated(pages, ledger, holders))
        gone = {file for page in pages for file in page.documents}
        gone -= {file for page in separated for file in page.documents}
        ledger.record(Change(leftovers=tuple(_stale(gone, collection, ledger))))
        ledger.adopt(separated)


def _separated(pages: Sequence[PageEntry], ledger: Ledger, holders: dict[str, str]) -> Iterator[PageEntry]:
    """`holders` gives the stack that has each name, and gains the names that are given here."""
    last, given = pages[-1], set()
    suffix, mets_suffix = PurePosixPath(last.document or "").suffix, FORMATS["mets"].suffix
    md_suffix = FORMATS["md"].suffix

    def is_free(stem: str) -> bool:
        files = (stem + each for each in (suffix, mets_suffix, md_suffix if last.markdown else suffix))
        is_foreign = any(os.path.lexists(ledger.folder / f) and f not in ledger.documents for f in files)
        is_held = holders.get(folded(stem), last.collection) != last.collection or folded(stem) in given
        return not (is_foreign or is_held)

    for section in sections([_as_stacked(page, ledger) for page in pages], last.stack or ""):
        members = [pages[index] for index in section.pages]
        # It keeps the name that it has, even if a plainer one has become free.
        former = (_stem(page.document or "") for page in members)
        wanted = [stem for stem in former if stem.rpartition("~")[0] == section.stem]
        stem = next(filter(is_free, wanted), None) or next(filter(is_free, numbered_names(section.stem)))
        given.add(folded(stem))
        holders[folded(stem)] = last.collection
        for page in members:
            renamed = {} if page.document == stem + suffix else {"number": None}  # its text files must follow
            page = page.but(markdown=page.markdown and stem + md_suffix)
            yield page.but(document=stem + suffix, mets=page.mets and stem + mets_suffix, **renamed)


def _as_stacked(page: PageEntry, ledger: Ledger) -> StackedPage:
    by_barcode = ledger.settings[page.settings].options.separate == "barcode"
    return StackedPage((page.scan, page.page), page.flags, page.barcode if by_barcode else None)


def _stale(files: Collection[str], collection: str, ledger: Ledger) -> Iterator[Leftover]:
    for file in files:
        if (document := ledger.documents.get(file)) and document.md5:
            for name, md5 in ({file: document.md5} | document.copies).items():
                yield Leftover(file=name, md5=md5, name=file, collection=collection, state="")


def _stem(file: str) -> str:
    return file.removesuffix(PurePosixPath(file).suffix)
