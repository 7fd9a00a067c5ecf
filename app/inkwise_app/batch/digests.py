"""Tells whether a file has changed."""

import ctypes
import hashlib
import json
import os
import struct
from functools import lru_cache
from pathlib import Path
from typing import Any

_statx = getattr(ctypes.CDLL(None), "statx", None)  # Python has no birth time on Linux
_AT_FDCWD, _STATX_BTIME = -100, 0x800
_STATX = struct.Struct("=I76xqI164x")  # its mask, and the birth time's seconds and nanoseconds


def stamp_of(path: Path) -> str | None:
    """The file's size and times, which change even if a copy keeps the date. None if it is missing."""
    try:
        status = path.stat()
    except OSError:
        return None
    return f"{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}"


def file_id(path: Path) -> str | None:
    """An id that outlasts a rename and an edit: the inode and, as those are reused, the birth time."""
    try:
        status = path.stat()
    except OSError:
        return None
    born, answer = getattr(status, "st_birthtime", ""), ctypes.create_string_buffer(_STATX.size)
    if _statx and _statx(_AT_FDCWD, os.fsencode(path), 0, _STATX_BTIME, answer) == 0:
        mask, seconds, nanoseconds = _STATX.unpack(answer.raw)
        born = f"{seconds}.{nanoseconds}" if mask & _STATX_BTIME else ""
    return f"{status.st_ino}:{born}"


@lru_cache(maxsize=256)
def sha256_of(path: Path, _stamp: str | None) -> str:
    """The file's SHA-256, cached by stamp, so that the pages of a long file don't each read it all."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def is_unchanged(path: Path, stamp: str | None, sha256: str | None) -> bool | None:
    """Whether the file still has the content that was recorded. None if it can't be read."""
    now = stamp_of(path)
    try:
        return None if now is None else now == stamp or sha256_of(path, now) == sha256
    except OSError:
        return None


def md5_of(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, lambda: hashlib.md5(usedforsecurity=False)).hexdigest()
    except OSError:
        return None


def fingerprint(*values: Any) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:24]
