"""Decides whether a document is to be assembled, and from what."""

import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import TYPE_CHECKING, Any

from inkwise.formats.atomic import remove_partial_files
from inkwise.model.errors import InkwiseError
from inkwise.options import Options
from inkwise_app.batch.digests import fingerprint, md5_of
from inkwise_app.batch.entries import DocumentEntry, PageEntry
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.local_pages import failure_of
from inkwise_app.batch.manifest import Change
from inkwise_app.batch.membership import held, state_of
from inkwise_app.batch.packages import package_of
from inkwise_app.delivery.documents import DOCUMENT_OPTIONS, may_assemble, places
from inkwise_workers.processes.task import ChildModule, Task

if TYPE_CHECKING:
    from inkwise_app.batch import document_task
else:
    document_task = ChildModule("inkwise_app.batch.document_task")


@dataclass(frozen=True)
class Assembler:
    ledger: Ledger
    run: Callable[[Task[Any], int], Any]  # with the time limit of that many pages
    keeps_pages: bool = False  # a hot folder never replaces a document by one that lacks pages it had

    def assemble(self, file: str, members: Sequence[PageEntry], options: Options) -> DocumentEntry:
        """Assembles the document unless its file is up to date, and records the outcome."""
        members = [self.ledger.current(page) for page in members]  # another document may have renumbered them
        try:
            document = self._assembled(file, members, options)
        except (InkwiseError, OSError) as error:
            document = self._failed(file, failure_of(error)[0]).but(is_transient=True)
        document = document.but(pages_state=state_of([self.ledger.current(page) for page in members]))
        self.ledger.record(Change(documents=(document,)))
        return document

    def _assembled(self, file: str, members: Sequence[PageEntry], options: Options) -> DocumentEntry:
        pages = [page for page in members if page.status == "done"]
        missing, known, path = len(members) - len(pages), self._known(file), self.ledger.folder / file
        has_content = not all(page.is_separator for page in pages)
        if not may_assemble(len(pages), len(members), options.allow_incomplete and has_content):
            fix = "mend them, or pass --allow-incomplete" if has_content else "mend them and run again"
            error = f"not assembled, as {missing} of its {len(members)} pages failed; {fix}"
            return self._failed(file, error).but(pages_missing=missing)
        if self.keeps_pages and (loss := _loss(known, self._stack_of(members), path.exists())):
            return self._failed(file, loss).but(pages_missing=missing, is_transient=not known.is_ours)

        numbers = places([(page.flags, self._must_stay(page)) for page in pages], options)
        dropped = [page for page, number in zip(pages, numbers, strict=True) if not number]
        if not any(numbers):  # separators that no page has followed yet
            if known.md5 and known.md5 == md5_of(path):
                path.unlink()
            return DocumentEntry(file=file, status="done", dropped=held(dropped))
        copies, notes = {}, known.notes
        if file == pages[0].mets:
            joined = self._known(pages[0].document) if pages[0].document else None
            if joined and joined.status != "done":
                error = f"not written, as {joined.file} is not assembled"
                return self._failed(file, error).but(pages_missing=missing, is_transient=joined.is_transient)
            self._begin(known, members)
            package = package_of(file, pages, dropped, missing, joined, self.ledger.folder)
            copies = self.run(
                Task(document_task.describe, self.ledger.folder, known, package, options), len(pages)
            )
        elif known.made_from != _made_from(pages, options) or not known.md5 or known.md5 != md5_of(path):
            self._begin(known, members)
            if file == pages[0].document:
                pages = [self._numbered(*each, options) for each in zip(pages, numbers, strict=True)]
            notes = self._write(file, list(compress(pages, numbers)), options)
        return DocumentEntry(
            file=file,
            status="done",
            pages=len(pages) - len(dropped),
            pages_missing=missing,
            md5=md5_of(path),
            contents=held(compress(pages, numbers)),
            scans=tuple(page.sha256 or "" for page in compress(pages, numbers)),
            copies=copies,
            dropped=held(dropped),
            notes=notes,
            options=options.model_dump(mode="json", include=set(DOCUMENT_OPTIONS), exclude_defaults=True),
            made_from=_made_from(pages, options),
            is_ours=True,
        )

    def _must_stay(self, page: PageEntry) -> bool:
        """Whether it may not be dropped: it is edited, or was not checked for faint marks."""
        is_searched = page.is_separator or self.ledger.settings[page.settings].options.blank == "drop"
        return page.is_edited or not is_searched

    def _stack_of(self, members: Sequence[PageEntry]) -> Sequence[PageEntry]:
        """The pages that a loss is judged on: the whole stack, since a new separator only moves pages."""
        if not members[0].stack:
            return members
        return self.ledger.collection(members[0].collection)

    def _begin(self, known: DocumentEntry, members: Sequence[PageEntry]) -> None:
        """Records the document as begun, so that after a kill it is known as ours and as unfinished."""
        begun = known.but(status="pending", error=None, is_ours=True, is_transient=True)
        self.ledger.record(Change(documents=(begun.but(pages_state=state_of(members)),)))

    def _numbered(self, page: PageEntry, number: int, options: Options) -> PageEntry:
        """Gives the page's hOCR and ALTO its place in the document, which is known only now."""
        if page.number != number and page.texts.keys() - {"txt", "md"}:
            page = self.run(Task(document_task.renumber, self.ledger.folder, page, number, options), 1)
            self.ledger.revise(page)
        return page

    def _write(self, file: str, pages: list[PageEntry], options: Options) -> tuple[str, ...]:
        folder, scratch = self.ledger.folder, self.ledger.scratch / fingerprint(file)
        try:
            return tuple(
                self.run(Task(document_task.write, folder, file, pages, options, scratch), len(pages))
            )
        finally:  # here, since its process may have died
            shutil.rmtree(scratch, ignore_errors=True)
            remove_partial_files([folder / file])

    def _known(self, file: str) -> DocumentEntry:
        return self.ledger.documents.get(file) or DocumentEntry(file=file, status="pending")

    def _failed(self, file: str, error: str) -> DocumentEntry:
        """The document's entry as failed. An earlier run's file is kept, and so is its checksum."""
        failed = self._known(file).but(status="failed", error=error, pages_missing=0, is_transient=False)
        if failed.md5 and failed.md5 == md5_of(self.ledger.folder / file):
            return failed.but(error=f"{error} (the file there is an older one)")
        return failed.but(md5=None, pages=0, copies={})


def _made_from(pages: Sequence[PageEntry], options: Options) -> str:
    """A fingerprint of the pages and the options. Defaults are left out, so a new option changes none."""
    others = {*DOCUMENT_OPTIONS, "blank"} - {"allow_incomplete", "pdf_image", "mets"}
    chosen = options.model_dump(include=others, exclude_defaults=True)
    return fingerprint([page.md5 for page in pages], options.pdf_image, *chosen.items())


def _loss(known: DocumentEntry, members: Sequence[PageEntry], exists: bool) -> str | None:
    """Why replacing the file would lose pages. A file that was scanned again may have fewer."""
    if exists and not known.is_ours:
        return "not replaced, as the batch has no record of its pages; move it away to have a new one made"
    whole = {page.source for page in members} - {page.source for page in members if page.status != "done"}
    whole_or_kept = whole | {page.name for page in members if page.status == "done"}
    whole_or_kept |= {page.sha256 or "" for page in members if page.status == "done"}  # or only renamed
    held = zip(known.contents, known.scans, strict=False)
    lost = [page.source for page, scan in held if whole_or_kept.isdisjoint((page.source, page.name, scan))]
    if exists and lost:
        return f"not replaced, as it would lose the page of {lost[0]}; put a sound scan of that name back"
    return None
