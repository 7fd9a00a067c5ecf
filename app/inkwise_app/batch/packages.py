"""A batch's document as METS describes it. All of it comes from the record, and no file is read."""

import os
from collections.abc import Sequence
from pathlib import Path

from inkwise.formats.package import Package, PackageFile, PackagePage
from inkwise.formats.registry import FORMATS
from inkwise_app.batch.entries import DocumentEntry, PageEntry


def package_of(
    mets: str,
    pages: Sequence[PageEntry],
    dropped: Sequence[PageEntry],
    missing: int,
    document: DocumentEntry | None,
    folder: Path,
) -> Package:
    home, left_out = (folder / mets).parent, {page.name for page in dropped}
    erased = {page.master for page in pages if page.edits and page.edits.erase}

    def seen_from_mets(path: str) -> str:
        return os.path.relpath(folder / path, home)

    def described(page: PageEntry) -> PackagePage:
        files = page.file_set.by_format()
        return PackagePage(
            name=Path(page.name).name,
            master=PackageFile(
                seen_from_mets(page.master),
                page.sha256 or "",
                "SHA-256",
                page.page_count,
                page.master not in erased,
            ),
            master_page=page.page,
            files={
                format: PackageFile(seen_from_mets(name), page.md5[name]) for format, name in files.items()
            },
            plan=page.recipe or "",
            score=page.score,
            flags=page.flags,
            is_overridden=page.is_edited,
            is_dropped=page.name in left_out,
        )

    joined = None
    if document and document.md5:
        joined = PackageFile(seen_from_mets(document.file), document.md5, page_count=document.pages)
    name = Path(mets).name.removesuffix(FORMATS["mets"].suffix)
    return Package(name, [described(page) for page in pages], joined, missing)
