"""One pass over some scans: survey, name, skip what is done, binarize, assemble."""

import os
from collections.abc import Collection, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from inkwise.formats.atomic import remove_partial_files
from inkwise.formats.registry import FORMATS
from inkwise.model.errors import InkwiseError
from inkwise.model.report import PARTS
from inkwise_app.batch.clashes import refuse_clashes
from inkwise_app.batch.digests import file_id, is_unchanged, sha256_of, stamp_of
from inkwise_app.batch.documents import Assembler
from inkwise_app.batch.entries import DocumentEntry, PageEntry
from inkwise_app.batch.inputs import Input
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.leftovers import left_over
from inkwise_app.batch.local_pages import LocalPages, failure_of
from inkwise_app.batch.manifest import BatchRecord, Change
from inkwise_app.batch.naming import Surveyed, name_pages
from inkwise_app.batch.other_sources import refuse_other_sources
from inkwise_app.batch.progress import Progress
from inkwise_app.batch.resume import earlier_parts, with_earlier_work, with_image_copy
from inkwise_app.batch.sampling import with_dpi_guesses, with_languages, with_uniform_recipes
from inkwise_app.batch.settings import Settings
from inkwise_app.batch.stacks import separate_stacks
from inkwise_app.batch.standing import merged
from inkwise_workers.processes.pool import ProcessPool
from inkwise_workers.processes.task import ChildModule, Task

if TYPE_CHECKING:
    from inkwise.decode import reader
    from inkwise_app.batch import document_task
else:
    document_task = ChildModule("inkwise_app.batch.document_task")
    reader = ChildModule("inkwise.decode.reader")  # even a header can hang or crash a decoder

_LEFT = "its scan was taken away before the page was made; put it back"
_CHANGED = "its scan changed while it was being read; run again once it is complete"


class Run:
    def __init__(
        self,
        ledger: Ledger,
        settings: Settings,
        pool: ProcessPool,
        progress: Progress,
        maker: LocalPages | None = None,
    ) -> None:
        self._ledger = ledger
        self._settings = settings
        self._pool = pool
        self._progress = progress
        self._maker = maker or LocalPages(pool, ledger.folder)
        ledger.record(Change(settings={settings.key: settings}))

    def plan(self, inputs: Sequence[Input], kept: Sequence[PageEntry]) -> list[PageEntry]:
        """Each page of these inputs as pending, done already, or refused. `kept` stay beside them."""
        counts = {(page.master, page.stamp): page.page_count for page in self._ledger.done_pages}
        surveyed = {
            file.scan: file for file in self._pool.each(lambda scan: self._survey(scan, counts), inputs)
        }
        named = name_pages([surveyed[scan] for scan in inputs], self._ledger.destination, self._settings)
        pages = [part for page in named for part in with_earlier_work(page, self._ledger)]
        pages = refuse_other_sources(pages, kept, self._ledger)
        # The same scan, perhaps in a new place.
        recognized = {page.whole_name for page in pages if page.sha256 and page.status != "failed"}
        return refuse_clashes(
            pages, [page for page in kept if page.whole_name not in recognized], self._ledger
        )

    def make_pages(self, planned: Sequence[PageEntry]) -> list[PageEntry]:
        """Makes the pending pages. All are recorded first, so that one that is never made is missed."""
        earlier = self._ledger.done_pages
        self._ledger.record(Change(leftovers=tuple(left_over(earlier, planned, self._ledger.documents))))
        planned = [with_image_copy(page, self._ledger.folder) for page in planned]
        self._ledger.adopt(planned)
        pages = [page for page in planned if page.status != "pending"]
        pending = [page for page in planned if page.status == "pending"]
        for page in pages:
            if page.status == "failed":
                self._progress.failed(page)
        try:
            with self._progress.bar(len(pending)):
                if self._settings.options.lang == "auto":
                    pending = with_languages(pending, planned, self._settings.options, self._maker)
                pending = with_dpi_guesses(pending, planned, self._settings.options, self._pool)
                if self._settings.uniform:
                    pending = with_uniform_recipes(pending, planned, self._settings.options, self._pool)
                with closing(self._maker.each(self._make_page, pending)) as made:
                    for parts in made:
                        self._ledger.record(Change(pages=tuple(parts)))
                        self._progress.page_ended(parts)
                        pages += parts
        finally:
            begun = (page.as_part(part) for page in pending for part in (None, *PARTS))
            written = (name for page in begun for name in (*page.files, page.kept_report))
            remove_partial_files(self._ledger.folder / name for name in written)
        self._progress.count_replaced(earlier, pages)
        return pages

    def remove_description(self, pages: Sequence[PageEntry], documents: Sequence[DocumentEntry]) -> None:
        """Removes the stale METS file beside a single output file, which has no record to track it."""
        folder, stem = self._ledger.folder, Path(self._ledger.destination.file or "").stem
        mets = folder / (stem + FORMATS["mets"].suffix)
        if all(each.status == "done" for each in documents or pages) and mets.is_file():
            current = {folder / name for page in pages for name in (*page.files, *page.documents)}
            self._pool.run(Task(document_task.remove_description, mets, current), len(pages))

    def close(self) -> BatchRecord:
        record = self._ledger.close()
        self._progress.count_set_aside(self._ledger.was_set_aside, record.manifest.set_aside)
        return record

    def join(self, pages: Sequence[PageEntry], kept: Sequence[PageEntry]) -> list[PageEntry]:
        """Makes these and the kept ones the batch's pages. Returns these, each in its own document."""
        self._ledger.replace_all(merged(kept, pages, self._ledger))
        # A refused scan that was withdrawn may have been all that lay between two separators.
        changed = (*pages, *(page for page in kept if page.status != "done"))
        separate_stacks(self._ledger, {page.collection for page in changed})
        return [self._ledger.current(page) for page in pages]

    def make_documents(self, files: Collection[str], keeps_pages: bool = False) -> list[DocumentEntry]:
        members = {file: some for file, some in self._ledger.members().items() if file in files}
        assembler, options = Assembler(self._ledger, self._pool.run, keeps_pages), self._settings.options
        documents = []
        described = {file for file, pages in members.items() if file != pages[0].document}
        # Joining pages may renumber their text files, and METS lists what was joined.
        for turn in ([file for file in members if file not in described], described):
            with closing(self._pool.each(lambda f: assembler.assemble(f, members[f], options), turn)) as made:
                for document in made:
                    self._progress.document_ended(document, len(members[document.file]))
                    documents.append(document)
        return documents

    def _survey(self, scan: Input, counts: dict[tuple[str, str | None], int]) -> Surveyed:
        stamp = stamp_of(scan.path)
        try:
            count = counts.get((str(scan.path), stamp))
            if count is None:
                os.close(os.open(scan.path, os.O_RDONLY | os.O_NONBLOCK))  # tells a busy file from a bad one
                count = self._pool.run(Task(reader.count_pages, scan.path))
        except (InkwiseError, OSError) as error:
            if scan.root and not os.path.lexists(scan.path):  # it was there when its folder was listed
                return Surveyed(scan, stamp, error=_LEFT, is_awaited=True)
            return Surveyed(scan, stamp, 1, *failure_of(error))
        return Surveyed(scan, stamp, count)

    def _make_page(self, page: PageEntry) -> list[PageEntry]:
        options = self._settings.options.model_copy(update={"prefer": page.prefer} if page.prefer else {})
        options = options.usually_in(page.lang)
        master, decisions = Path(page.master), self._ledger.decisions
        try:
            if page.arrival.file_id and file_id(master) not in (page.arrival.file_id, None):
                return [page.awaited(_LEFT)]  # and another has its name
            page = page.but(sha256=page.sha256 or sha256_of(master, page.stamp))
            earlier = earlier_parts(page, self._ledger)
            parts = self._maker.make(page, options, decisions.choices_for(page, earlier))
        except (InkwiseError, OSError) as error:
            return [page.failed(*failure_of(error)) if os.path.lexists(master) else page.awaited(_LEFT)]
        if is_unchanged(master, page.stamp, page.sha256) is False:
            return [page.awaited(_CHANGED)]
        return [decisions.with_verdict(part, earlier) for part in parts]
