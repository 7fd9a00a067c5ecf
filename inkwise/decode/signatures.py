"""Recognizes a file: its format by its first bytes, and whether it is one that was seen before."""

import io
import os
import re
from collections.abc import Hashable
from typing import BinaryIO

TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
JPEG = b"\xff\xd8\xff"
RASTER = (JPEG, b"\x89PNG", b"\0\0\0\x0cjP", b"\xff\x4f\xff\x51", b"GIF87a", b"GIF89a")
PDF = b"%PDF-"

_UNSUPPORTED = {
    "JPEG XL files": rb"\xff\x0a|\0\0\0\x0cJXL ",
    "JPEG XR files": rb"II\xbc",
    "JBIG2 files": rb"\x97JB2",
    "DjVu files": rb"AT&TFORM",
    "camera raw files": rb"....ftypcrx |FUJIFILMCCD|IIR[OS]|MMOR|IIU\0",
}


def is_pdf(head: bytes) -> bool:
    return PDF in head and not head.startswith((*TIFF, *RASTER))  # a PDF may begin with other bytes


def is_heif(head: bytes) -> bool:
    return bool(re.match(rb"....ftyp(hei[cxms]|hev[cx]|m[is]f1)", head, re.DOTALL))


def is_known(head: bytes) -> bool:
    return head.startswith((*TIFF, *RASTER, PDF)) or is_heif(head)


def unsupported_kind(head: bytes) -> str | None:
    return next((kind for kind, start in _UNSUPPORTED.items() if re.match(start, head, re.DOTALL)), None)


def file_identity(file: BinaryIO) -> Hashable:
    """Equal for two open files that are the same and unchanged, so that what was parsed can be cached."""
    if isinstance(file, io.BytesIO):
        content = file.getvalue()  # the caller's own object, which remembers its hash
        return len(content), hash(content)
    stat = os.fstat(file.fileno())
    return stat.st_dev, stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns
