"""Files that appear whole or not at all, and stay after a power cut."""

import os
import secrets
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

PARTIAL_FILES = ".inkwise-*.part"  # what a killed writer leaves behind


@contextmanager
def atomic_file(path: Path) -> Iterator[BinaryIO]:
    """A seekable file that takes the place of `path` if the block ends well. The folder must exist."""
    partial = path.with_name(PARTIAL_FILES.replace("*", f"{_tag(path)}-{secrets.token_hex(6)}"))
    try:
        with partial.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    sync_folder(path.parent)


def write_atomic(path: Path, content: bytes) -> None:
    with atomic_file(path) as file:
        file.write(content)


def sync_folder(folder: Path) -> None:
    with suppress(OSError):  # some network shares can't sync a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def remove_partial_files(paths: Iterable[Path]) -> None:
    """Removes the partial files that killed writers of these paths left, and no others."""
    wanted = {(path.parent, _tag(path)) for path in paths}
    for folder in {folder for folder, _ in wanted}:
        with suppress(OSError):
            for partial in folder.glob(PARTIAL_FILES):
                if (folder, partial.name.split("-")[1]) in wanted:
                    partial.unlink()


def _tag(path: Path) -> str:
    return f"{zlib.crc32(os.fsencode(path.name)):08x}"  # the name itself may be too long to add to
