"""A delivered document and its files, as METS describes them."""

from typing import Literal, NamedTuple


class PackageFile(NamedTuple):
    path: str  # from the METS file's folder
    checksum: str
    checksum_type: Literal["MD5", "SHA-256"] = "MD5"
    page_count: int = 1


class PackagePage(NamedTuple):
    name: str
    master: PackageFile
    master_page: int  # within that file, from 1
    files: dict[str, PackageFile]  # by format
    plan: str
    score: float | None
    flags: tuple[str, ...]
    is_overridden: bool
    is_dropped: bool


class Package(NamedTuple):
    name: str
    pages: list[PackagePage]
    document: PackageFile | None  # the PDF or TIFF that joins them
    pages_missing: int
