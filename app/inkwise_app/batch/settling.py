"""Tells when a file in a hot folder is ready to be taken."""

import errno
import fcntl
import math
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from inkwise_app.batch.digests import file_id, stamp_of
from inkwise_app.batch.inputs import Input

_FIRST_RETRY, _LONGEST_RETRY = 1.0, 3600.0
_ONE_POLL = 5.0  # seconds, at the most, when nothing keeps the hot folder busy


@dataclass
class Sighting:
    stamp: str | None
    file_ids: list[str | None]  # of the file, after those of the files that it was saved over
    due: float | None  # None once it has been dealt with
    retries: int = 0

    @property
    def file_id(self) -> str | None:
        return self.file_ids[-1]


class Settling:
    """Tracks the files between polls by this machine's clock, as a file's date can't be trusted."""

    def __init__(self, settle_seconds: float) -> None:
        self._settle_seconds = settle_seconds
        self._last_poll = -math.inf
        self.seen: dict[Path, Sighting] = {}
        self.departures = 0  # of the files that the last poll missed, or found replaced

    def due(self, scans: Sequence[Input], now: float) -> list[Input]:
        """The files that are new or changed, have since stayed the same, and that no program has locked."""
        earlier, self.seen = self.seen, {}
        due = []
        for scan in scans:
            stamp, sighting = stamp_of(scan.path), earlier.get(scan.path)
            if sighting is None or sighting.stamp != stamp:
                id = file_id(scan.path)
                ids = sighting.file_ids if sighting and sighting.file_id == id else [id]
                sighting = Sighting(stamp, ids, now + self._settle_seconds)
            elif sighting.due is not None and now >= sighting.due and not _is_locked(scan.path):
                due.append(scan)
            self.seen[scan.path] = sighting
        self._note_replacements(earlier, is_witness=now - self._last_poll <= _ONE_POLL)
        self._last_poll = now
        return due

    def _note_replacements(self, earlier: Mapping[Path, Sighting], is_witness: bool) -> None:
        """Many programs save a file by renaming a new one over it. That is a change in place.

        It looks like a folder that was cleared and filled, unless it is the only such change between two
        polls. A new file with the old one's inode number can't have been written beside it.
        """
        ids = {path: seen.file_id for path, seen in self.seen.items()}
        gone = [path for path, seen in earlier.items() if ids.get(path) != seen.file_id]
        self.departures = len(gone)
        in_folder, known = Counter(path.parent for path in gone), {seen.file_id for seen in earlier.values()}
        for path in gone if is_witness else ():
            old, new = earlier[path].file_id, ids.get(path)
            is_alone = in_folder[path.parent] == 1 and new not in known and old not in ids.values()
            if old and new and is_alone and old.partition(":")[0] != new.partition(":")[0]:
                self.seen[path].file_ids[:0] = earlier[path].file_ids

    def taken(self, path: Path) -> None:
        self.seen[path].due = None

    def retry(self, path: Path, now: float) -> None:
        sighting = self.seen[path]
        sighting.due = now + retry_delay(sighting.retries)
        sighting.retries += 1

    def unsettled(self) -> set[Path]:
        """The files that have yet to be taken for the first time, and their folders."""
        files = {path for path, seen in self.seen.items() if seen.due is not None and not seen.retries}
        return files | {path.parent for path in files}


def retry_delay(retries: int) -> float:
    return min(_LONGEST_RETRY, _FIRST_RETRY * 2.0 ** min(retries, 20))


def _is_locked(path: Path) -> bool:
    try:
        descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    except OSError:
        return False  # to be refused with its cause, and tried again
    try:
        fcntl.flock(descriptor, fcntl.LOCK_SH | fcntl.LOCK_NB)
        fcntl.lockf(descriptor, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno in (errno.EAGAIN, errno.EACCES)
    finally:
        os.close(descriptor)
    return False
