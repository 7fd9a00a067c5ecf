"""A delivered document and its files, as METS describes them."""

import hashlib
import os
import re
from pathlib import PurePosixPath
from typing import Literal, NamedTuple

# Also what XML can't hold, a second #, and a colon, which would end a scheme.
_NOT_IN_A_URI = re.compile(r"[\[\]%\x00-\x1f\ud800-\udfff\ufffe\uffff]|#(?=.*#)|:", re.DOTALL)


class PackageFile(NamedTuple):
    path: str  # from the METS file's folder
    checksum: str
    checksum_type: Literal["MD5", "SHA-256"] = "MD5"
    page_count: int = 1
    may_be_copied: bool = True  # false for a master that shows what an operator erased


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


def is_plain(path: str) -> bool:
    """Whether it is a valid URI reference as it stands."""
    first, _, rest = path.partition("/")
    return not _NOT_IN_A_URI.search(f"{first}/{rest.replace(':', '')}")


def plain(name: str) -> str:
    return _NOT_IN_A_URI.sub("_", name).replace("#", "_")


def with_plain_paths(package: Package) -> tuple[Package, dict[str, PackageFile]]:
    """The package with a copy in place of each file whose path METS can't hold, and each copy's original.

    The schema wants such a path percent-encoded, and OCR-D opens a path as it is written.
    """
    folder, originals = f"{plain(package.name)}-{_tag(package.name)}.files", {}

    def listed(file: PackageFile) -> PackageFile:
        if is_plain(file.path) or not file.may_be_copied:
            return file
        copy = f"{folder}/{_tag(file.path)}-{plain(PurePosixPath(file.path).name)[-50:]}"
        originals[copy] = file
        return file._replace(path=copy)

    pages = [
        page
        if page.is_dropped
        else page._replace(
            master=listed(page.master), files={format: listed(file) for format, file in page.files.items()}
        )
        for page in package.pages
    ]
    return package._replace(pages=pages, document=package.document and listed(package.document)), originals


def _tag(name: str) -> str:
    return hashlib.sha256(os.fsencode(name)).hexdigest()[:10]
