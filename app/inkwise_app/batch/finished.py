"""A finished batch, opened from its output folder alone, for review."""

import os
from pathlib import Path

from inkwise.decode.reader import read_page
from inkwise.formats.stored import load_report
from inkwise.model.binarized import BinarizedPage
from inkwise.model.errors import InkwiseError, InputError
from inkwise.model.page import Page
from inkwise.options import Options
from inkwise_app.batch import documents
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.digests import sha256_of, stamp_of
from inkwise_app.batch.ledger import Ledger, open_ledger
from inkwise_app.batch.manifest import MANIFEST, DocumentEntry, Manifest, PageEntry, load_manifest


class FinishedBatch:
    """Pages are counted from 0, in the order of `pages`."""

    def __init__(self, out: Path) -> None:
        self.folder = out.resolve()
        manifest = load_manifest(self.folder / MANIFEST)
        if manifest is None:
            raise InputError(
                f"{out} holds no finished batch, as it has no sound {MANIFEST}: "
                f"run `inkwise binarize IN/ -o {out}` to its end first"
            )
        self._adopt(manifest)

    def options(self, index: int) -> Options:
        page = self.pages[index]
        options = self._manifest.settings[page.settings].options
        return options.model_copy(update={"prefer": page.prefer or options.prefer})

    def scan(self, index: int) -> Page:
        page = self.pages[index]
        return read_page(self._master(page), page.page - 1)

    def result(self, index: int) -> BinarizedPage:
        page = self._done(index)
        return BinarizedPage(
            read_page(self.folder / page.image).pixels, load_report(self.folder / page.report)
        )

    def set_override(self, index: int, result: BinarizedPage) -> None:
        """Rewrites the page's files, its document, the summary, the checksums and the manifest."""
        from inkwise_app.batch.page_task import write_page  # brings the whole engine with it

        page = self._done(index)
        with open_ledger(Destination(self.folder)) as ledger:
            current = ledger.done_pages.get(page.name)
            is_same = current and (current.sha256, current.settings) == (page.sha256, page.settings)
            if current is None or not is_same or not (self.folder / MANIFEST).exists():
                raise InputError(f"{page.label} was made again meanwhile: let that run end, then reload")
            # Recorded first: if we are killed among the files, the next run makes them with this choice.
            choice = result.report.recipe if result.report.override else None
            ledger.record(Manifest(pages=(current.but(override=choice, md5={}),)))
            ledger.record(Manifest(pages=(write_page(self.folder, current, result, self.options(index)),)))
            document = self._reassembled(index, ledger)
            self._adopt(ledger.close([self._relocated(each) for each in ledger.pages.values()]))
        if document and document.error:
            raise InputError(f"the choice is saved, but {document.file} lacks it: {document.error}")

    def _reassembled(self, index: int, ledger: Ledger) -> DocumentEntry | None:
        """None if the page's document was never made. A failure is recorded, so the checksums still hold."""
        from inkwise_app.batch.document_task import write

        file = self.pages[index].document
        if file not in ledger.documents or ledger.documents[file].status != "done":
            return None
        members = [self._relocated(each) for each in ledger.pages.values() if each.document == file]
        try:
            document = documents.assemble(file, members, self.options(index), ledger, write)
        except (InkwiseError, OSError) as error:
            cause = f"one of its pages can't be used ({error}); run the batch again"
            document = documents.failure(file, cause, ledger)
        ledger.record(Manifest(documents=(document,)))
        return document

    def clear_override(self, index: int) -> None:
        """The search is deterministic, so running it again gives back what it gave."""
        from inkwise.pipeline import binarize_page

        if self._done(index).override:
            self.set_override(index, binarize_page(self.scan(index), self.options(index)))

    def _adopt(self, manifest: Manifest) -> None:
        self._manifest = manifest
        self.pages = list(manifest.pages)
        self.documents = list(manifest.documents)

    def _done(self, index: int) -> PageEntry:
        page = self.pages[index]
        if page.status != "done":
            raise InputError(f"{page.label} has no result: {page.error}")
        return page

    def _relocated(self, page: PageEntry) -> PageEntry:
        """Masters and output are often moved together, as with a disk that is mounted elsewhere."""
        if self._manifest.folder == str(self.folder) or stamp_of(Path(page.master)):
            return page
        moved = {
            name: os.path.normpath(self.folder / os.path.relpath(path, self._manifest.folder))
            for name, path in (("master", page.master), ("group", page.group))
        }
        return page.but(**moved) if stamp_of(Path(moved["master"])) else page

    def _master(self, page: PageEntry) -> Path:
        master = Path(self._relocated(page).master)
        stamp = stamp_of(master)
        if stamp is None:
            raise InputError(
                f"the scan {master} is gone: put it back, or run the batch again from its new place"
            )
        if page.sha256 and stamp != page.stamp and sha256_of(master, stamp) != page.sha256:
            raise InputError(f"the scan {master} has changed since the batch was made: run the batch again")
        return master
