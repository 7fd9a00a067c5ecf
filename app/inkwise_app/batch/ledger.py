"""What is known of an output folder: its manifest, and the journal of a run that has not ended."""

import errno
import fcntl
import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from inkwise.formats.atomic import remove_partial_files, write_atomic
from inkwise.model.errors import InputError
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.listings import encode_checksums, encode_summary
from inkwise_app.batch.manifest import (
    CHECKSUMS,
    MANIFEST,
    SUMMARY,
    DocumentEntry,
    Manifest,
    PageEntry,
    Settings,
    load_manifest,
)
from inkwise_app.delivery.order import natural_order


class Ledger:
    def __init__(self, destination: Destination) -> None:
        self.destination = destination
        self.folder = destination.folder
        self._state = self.folder / destination.state
        self._journal = self._state / "journal.jsonl"
        self._withdrawn = self._state / "withdrawn-manifest"
        self.pages: dict[tuple[str, str], PageEntry] = {}  # by name and master, since names can clash
        self.done_pages: dict[str, PageEntry] = {}  # by name
        self.documents: dict[str, DocumentEntry] = {}
        self.settings: dict[str, Settings] = {}
        published = None if destination.file else load_manifest(self.folder / MANIFEST)
        last = published or load_manifest(self._withdrawn) or Manifest()
        self.skipped = last.skipped
        for part in (last, *self._journal_lines()):
            self._learn(part)

    @property
    def folds_case(self) -> bool:
        """As on Windows shares and macOS, where Page.tif and page.tif are one file."""
        return (self._state / "LOCK").exists()

    def record(self, part: Manifest) -> None:
        """Not synced: files are checked against their sums, so a lost line only costs a page's time."""
        with self._journal.open("ab") as journal:
            journal.write(b"\n" + part.encode(indent=None))  # the last run may have been cut off in mid-line
        self._learn(part)

    def withdraw_manifest(self) -> None:
        """Whoever waits for the manifest must not find one while the files change."""
        if not self.destination.file:
            with suppress(FileNotFoundError):
                (self.folder / MANIFEST).replace(self._withdrawn)

    def close(self, pages: list[PageEntry]) -> Manifest:
        """Ends a run that leaves these pages. One file that was asked for gets no manifest."""
        wanted = sorted({page.document for page in pages if page.document}, key=natural_order)
        manifest = Manifest(
            folder=str(self.folder),
            pages=tuple(sorted(pages, key=lambda page: natural_order(page.name))),
            documents=tuple(self.documents[name] for name in wanted if name in self.documents),
            skipped=self.skipped,
            settings={key: self.settings[key] for key in sorted({page.settings for page in pages})},
        )
        if not self.destination.file:
            self._publish(manifest)
        elif not _is_worth_resuming(manifest):
            shutil.rmtree(self._state, ignore_errors=True)
        return manifest

    def _publish(self, manifest: Manifest) -> None:
        summary = encode_summary(manifest)
        contents = {
            SUMMARY: summary,
            CHECKSUMS: encode_checksums(manifest, summary),
            MANIFEST: manifest.encode(),
        }
        files = {self.folder / name: content for name, content in contents.items()}
        remove_partial_files(files)
        if not all(path.is_file() and path.read_bytes() == content for path, content in files.items()):
            for path, content in files.items():
                write_atomic(path, content)
        self._journal.unlink(missing_ok=True)
        self._withdrawn.unlink(missing_ok=True)

    def _journal_lines(self) -> Iterator[Manifest]:
        with suppress(FileNotFoundError):
            for line in self._journal.read_bytes().split(b"\n"):
                with suppress(ValueError):
                    yield Manifest.model_validate(json.loads(line))

    def _learn(self, part: Manifest) -> None:
        self.pages |= {(page.name, page.master): page for page in part.pages}
        self.done_pages |= {page.name: page for page in part.pages if page.status == "done"}
        self.documents |= {document.file: document for document in part.documents}
        self.settings |= part.settings


def _is_worth_resuming(manifest: Manifest) -> bool:
    statuses = {each.status for each in manifest.pages} | {each.status for each in manifest.documents}
    return statuses == {"done", "failed"}


@contextmanager
def open_ledger(destination: Destination) -> Iterator[Ledger]:
    """Waits while another run, or a review, is writing to the same place."""
    state = destination.folder / destination.state
    if not destination.file:
        _refuse_foreign_records(destination.folder, state)
    with _locked(state / "lock"):
        yield Ledger(destination)


def _refuse_foreign_records(folder: Path, state: Path) -> None:
    """Before anything is written. The state is looked for last, as a run beside us makes it first."""
    if (folder / MANIFEST).exists():
        if not state.exists():
            load_manifest(folder / MANIFEST)
        return
    for path in (folder / SUMMARY, folder / CHECKSUMS):
        if path.exists() and not state.exists():
            raise InputError(f"{path} is not Inkwise's: move it away, or name another folder")


def _locked(path: Path) -> BinaryIO:
    while True:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("ab")
        try:
            fcntl.flock(file, fcntl.LOCK_EX)
        except OSError as error:
            if error.errno not in (errno.ENOLCK, errno.ENOTSUP, errno.ENOSYS):  # some shares have no locks
                raise
        if path.exists():  # the run that we waited for may have tidied it away
            return file
        file.close()
