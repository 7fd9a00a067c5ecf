"""A finished batch, opened from its output folder alone, for review."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from inkwise.decode.reader import read_page
from inkwise.decode.stored_scans import read_again
from inkwise.formats.stored import load_report
from inkwise.model.errors import InputError
from inkwise.model.page import Page
from inkwise.model.report import BinarizedPage
from inkwise.options import Options
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.digests import is_unchanged, stamp_of
from inkwise_app.batch.documents import Assembler
from inkwise_app.batch.entries import DocumentEntry, PageEntry, Side
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.lock import open_ledger
from inkwise_app.batch.manifest import MANIFEST, RECORD, WITHDRAWN, BatchRecord, load_record
from inkwise_app.delivery.documents import DOCUMENT_OPTIONS
from inkwise_workers.store.records import Verdict


def batch_stamp(out: Path) -> tuple[str | None, ...]:
    """A value that changes whenever the batch must be opened again."""
    state = out / Destination(out).state
    return tuple(map(stamp_of, (out / MANIFEST, state / RECORD, state / WITHDRAWN)))


class FinishedBatch:
    """Reads and changes a batch's pages, which are counted from 0 in the order of `pages`."""

    def __init__(self, out: Path) -> None:
        self.folder = out.resolve()
        state = self.folder / Destination(self.folder).state
        record = load_record(self.folder, state)
        if record is None or _is_under_way(self.folder):
            raise InputError(
                f"{out} holds no finished batch: run `inkwise binarize IN/ -o {out}` to its end first"
            )
        self._adopt(record)

    def options(self, index: int) -> Options:
        page = self.pages[index]
        options = self._record.settings[page.settings].options
        return options.usually_in(page.lang).model_copy(update={"prefer": page.prefer or options.prefer})

    def physical_page(self, page: PageEntry) -> tuple[str, int, Side]:
        """A key for the paper page, the same under any name and in either page order."""
        side = self._record.settings[page.settings].side_of(page.part)
        return page.sha256 or page.size_and_date, page.page, side

    def scan(self, index: int) -> Page:
        page = self.pages[index]
        scan = read_again(
            self._master(page), page.page - 1, page.scan_size if page.status == "done" else None
        )
        return scan.guessed_by(page.dpi_guesses)

    def result(self, index: int) -> BinarizedPage:
        page = self._done(index)
        kept = self.folder / page.kept_report
        report = load_report(kept if kept.exists() else self.folder / page.report)
        return BinarizedPage(read_page(self.folder / page.image).pixels, report)

    def set_verdict(self, index: int, verdict: Verdict | None) -> None:
        """Stores a verdict, also for a failed page. Only the record and the listings are rewritten."""
        with self._changing(self.pages[index]) as (ledger, current):
            ledger.revise(current.but(verdict=verdict, verdict_side=None))

    def set_override(self, index: int, result: BinarizedPage, other: BinarizedPage | None = None) -> None:
        """Rewrites the page's files, its document, the summary, the checksums and the manifest.

        `other` is the result of its scan's other part, which is recorded in the same step.
        """
        from inkwise_app.batch.page_task import write_page  # brings the whole engine with it

        options = self.options(index)
        with self._changing(self._done(index)) as (ledger, current):
            # Recorded first: if we are killed among the files, the next run makes them with this choice.
            changes = [(current, result)]
            if other and (beside := self.other_part(index)) is not None:
                changes.append((ledger.current(self.pages[beside]), other))
            ledger.revise(*(entry.chosen_as(each.report).but(md5={}) for entry, each in changes))
            ledger.revise(*(write_page(self.folder, entry, each, options) for entry, each in changes))
            documents = [_reassembled(file, options, ledger) for file in current.documents]
        for document in documents:
            if document and document.error:
                raise InputError(f"the choice is saved, but {document.file} lacks it: {document.error}")

    def clear_override(self, index: int) -> None:
        """Goes back to the search's image. Corrected words and dismissed boxes stay."""
        from inkwise.overrides import made_again

        if (page := self._done(index)).override:
            options, searched = self.options(index), self.searched_result(index)
            self.set_override(index, made_again(self.scan(index), options, searched, None, page.edits))

    def searched_result(self, index: int) -> BinarizedPage:
        """The search is deterministic, so running it again gives back what it gave."""
        from inkwise.pipeline import binarize_part

        return binarize_part(self.scan(index), self.options(index), self._done(index).part)

    def other_part(self, index: int) -> int | None:
        page = self.pages[index]
        same = (n for n, each in enumerate(self.pages) if (each.scan, each.page) == (page.scan, page.page))
        return next((n for n in same if self.pages[n].part != page.part), None)

    @contextmanager
    def _changing(self, page: PageEntry) -> Iterator[tuple[Ledger, PageEntry]]:
        """Gives the page as it is recorded now, and publishes what was changed."""
        with open_ledger(Destination(self.folder)) as ledger:
            same = (each for each in ledger.pages if _identity(each) == _identity(page))
            if (current := next(same, None)) is None or _is_under_way(self.folder):
                raise InputError(f"{page.label} was made again meanwhile: let that run end, then reload")
            ledger.replace_all([self._relocated(each) for each in ledger.pages])
            yield ledger, self._relocated(current)
            self._adopt(ledger.close())

    def _adopt(self, record: BatchRecord) -> None:
        self._record = record
        self.pages = list(record.pages)
        self.documents = list(record.manifest.documents)
        self.set_aside = record.manifest.set_aside

    def _done(self, index: int) -> PageEntry:
        page = self.pages[index]
        if page.status != "done":
            raise InputError(f"{page.label} has no result: {page.error}")
        return page

    def _relocated(self, page: PageEntry) -> PageEntry:
        """The page with its scan's new path, if the scans and the output were moved together."""
        if self._record.folder == str(self.folder) or stamp_of(Path(page.master)):
            return page
        moved = {
            name: os.path.normpath(self.folder / os.path.relpath(path, self._record.folder))
            for name, path in (("master", page.master), ("group", page.group))
        }
        return page.but(**moved) if stamp_of(Path(moved["master"])) else page

    def _master(self, page: PageEntry) -> Path:
        master = Path(self._relocated(page).master)
        is_same = is_unchanged(master, page.stamp, page.sha256)
        if is_same is None:
            raise InputError(
                f"the scan {master} is gone: put it back, or run the batch again from its new place"
            )
        if page.sha256 and not is_same:
            if page.arrival.has_left:
                raise InputError(f"the scan {master} is gone, and another has its name: put it back")
            raise InputError(f"the scan {master} has changed since the batch was made: run the batch again")
        return master


def _is_under_way(folder: Path) -> bool:
    """Whether a run has withdrawn the manifest and not yet ended."""
    return (folder / Destination(folder).state / WITHDRAWN).exists() and not (folder / MANIFEST).exists()


def _identity(page: PageEntry) -> tuple[str | None, ...]:
    return page.name, page.source, page.status, page.sha256, page.settings


def _reassembled(file: str, options: Options, ledger: Ledger) -> DocumentEntry | None:
    """Assembles a document again with its own options. None if it was never made, or awaits pages."""
    known = ledger.documents.get(file)
    if known is None or known.status == "pending" or (known.md5 is None and known.status != "done"):
        return None
    if known.options is not None:
        options = Options(**options.model_dump(exclude=set(DOCUMENT_OPTIONS)), **known.options)
    assembler = Assembler(ledger, lambda task, _: task.perform(), keeps_pages=True)
    return assembler.assemble(file, ledger.members()[file], options)
