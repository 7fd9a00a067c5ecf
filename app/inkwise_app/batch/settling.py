"""Tells when a file in a hot folder is ready to be taken."""

import errno
import fcntl
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from inkwise_app.batch.digests import stamp_of
from inkwise_app.batch.inputs import Input

_FIRST_RETRY, _LONGEST_RETRY = 1.0, 3600.0


@dataclass
class _Sighting:
    stamp: str | None
    due: float | None  # None once it has been dealt with
    retries: int = 0


class Settling:
    """Goes by our own clock, since a share's may be wrong and a copy keeps its old date."""

    def __init__(self, settle_seconds: float) -> None:
        self._settle_seconds = settle_seconds
        self._seen: dict[Path, _Sighting] = {}

    def due(self, scans: Sequence[Input], now: float) -> list[Input]:
        """Those that are new or changed, have since stood still, and that no program has locked."""
        earlier, self._seen = self._seen, {}
        due = []
        for scan in scans:
            stamp, sighting = stamp_of(scan.path), earlier.get(scan.path)
            if sighting is None or sighting.stamp != stamp:
                sighting = _Sighting(stamp, now + self._settle_seconds)
            elif sighting.due is not None and now >= sighting.due and not _is_locked(scan.path):
                due.append(scan)
            self._seen[scan.path] = sighting
        return due

    def taken(self, path: Path) -> None:
        self._seen[path].due = None

    def retry(self, path: Path, now: float) -> None:
        sighting = self._seen[path]
        sighting.due = now + retry_delay(sighting.retries)
        sighting.retries += 1

    def unsettled(self) -> set[Path]:
        """The files that have yet to be taken for the first time, and their folders."""
        files = {path for path, seen in self._seen.items() if seen.due is not None and not seen.retries}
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
