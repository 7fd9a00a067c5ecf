"""Which files each page becomes, and which document it joins."""

from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from inkwise.formats.registry import FORMATS
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.digests import fingerprint
from inkwise_app.batch.entries import PageEntry
from inkwise_app.batch.inputs import Input
from inkwise_app.batch.settings import Settings
from inkwise_app.delivery.documents import markdown_name
from inkwise_app.delivery.file_set import FileSet
from inkwise_app.delivery.names import numbered_name, page_stem


class Surveyed(NamedTuple):
    scan: Input
    stamp: str | None
    page_count: int = 1
    error: str | None = None
    is_transient: bool = False
    is_awaited: bool = False


def name_pages(files: Sequence[Surveyed], destination: Destination, settings: Settings) -> list[PageEntry]:
    """An entry for each page of the files. A refused file is one failed page in its document."""
    options, key = settings.options, settings.key
    suffix = Path(destination.file).suffix if destination.file else FORMATS[options.format].suffix
    entries = []
    for file, page, name in _numbered(files, destination):
        group, document = _document_of(file, destination)
        names = FileSet.named(name, options, document + suffix if settings.has_documents else None, suffix)
        markdown = markdown_name(document, options, file.page_count > 1)
        if group != file.scan.path and not destination.file:
            names = names.beside(markdown)
        entry = PageEntry(
            name=name,
            source=str(file.scan.relative),
            page=page,
            page_count=file.page_count,
            image=f"{destination.state}/pages/{fingerprint(name)}" if names.document else name + suffix,
            image_copy=names.image if names.document else None,
            report=names.report,
            texts=names.texts,
            document=names.document,
            stack=document if options.separate != "none" and names.document else None,
            mets=document + FORMATS["mets"].suffix if options.mets else None,
            markdown=markdown,
            master=str(file.scan.path),
            group=str(group),
            stamp=file.stamp,
            arrival=file.scan.arrival,
            settings=key,
        )
        if file.error:
            entry = (
                entry.awaited(file.error) if file.is_awaited else entry.failed(file.error, file.is_transient)
            )
        entries.append(entry)
    return entries


def _numbered(files: Sequence[Surveyed], destination: Destination) -> Iterator[tuple[Surveyed, int, str]]:
    pages = [(file, page) for file in files for page in range(1, file.page_count + 1)]
    for position, (file, page) in enumerate(pages, 1):
        stem, number, count = file.scan.stem, page, file.page_count
        if destination.file:
            stem, number, count = Path(destination.file).stem, position, len(pages)
        yield file, page, page_stem(stem, number, count)


def _document_of(file: Surveyed, destination: Destination) -> tuple[Path, str]:
    """The file or folder that the page's document is made from, and its name without a suffix."""
    scan = file.scan
    if destination.file:
        return destination.folder / destination.file, Path(destination.file).stem
    if scan.root is None or file.page_count > 1 or scan.path.suffix.lower() == ".pdf":
        return scan.path, scan.stem
    if scan.relative.parent == PurePosixPath():
        return scan.root, numbered_name(scan.root.name or "document", scan.arrival.edition)
    return scan.path.parent, numbered_name(str(scan.relative.parent), scan.arrival.edition)
