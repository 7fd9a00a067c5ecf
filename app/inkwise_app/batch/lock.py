"""One writer at a time in an output folder."""

import errno
import fcntl
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from inkwise.model.errors import InputError
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.manifest import CHECKSUMS, MANIFEST, SUMMARY, read_fields


@contextmanager
def open_ledger(destination: Destination) -> Iterator[Ledger]:
    """Locks the output and opens its ledger. It waits while another run or a review writes there."""
    state = destination.folder / destination.state
    if not destination.file:
        _refuse_foreign_records(destination.folder, state)
    with _locked(state / "lock"):
        ledger = Ledger(destination)
        shutil.rmtree(ledger.scratch, ignore_errors=True)  # what a killed assembly left
        yield ledger


def _refuse_foreign_records(folder: Path, state: Path) -> None:
    """Refuses a folder with someone else's listings. `state` is tested last, as a run makes it first."""
    if (folder / MANIFEST).exists():
        if not state.exists():
            read_fields(folder / MANIFEST)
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
