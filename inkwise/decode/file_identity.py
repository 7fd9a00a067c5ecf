"""Tells whether two open files are the same and unchanged, so that what was parsed can be used again."""

import io
import os
from collections.abc import Hashable
from typing import BinaryIO


def file_identity(file: BinaryIO) -> Hashable:
    if isinstance(file, io.BytesIO):
        content = file.getvalue()  # the caller's own object, which remembers its hash
        return len(content), hash(content)
    stat = os.fstat(file.fileno())
    return stat.st_dev, stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns
