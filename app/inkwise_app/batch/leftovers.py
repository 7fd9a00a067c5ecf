"""Files that an earlier run delivered and this one doesn't. Each stays for as long as it is true."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from inkwise.formats.registry import FORMATS
from inkwise_app.batch.destination import is_delivered
from inkwise_app.batch.digests import fingerprint, md5_of
from inkwise_app.batch.entries import DocumentEntry, Leftover, PageEntry
from inkwise_app.batch.membership import grouped, members_by_document, state_of


def left_over(
    earlier: Sequence[PageEntry], planned: Sequence[PageEntry], documents: Mapping[str, DocumentEntry]
) -> Iterator[Leftover]:
    """What may be left of the earlier pages, and of their documents, once the planned ones are made."""
    unchanged = {name for page in planned if page.status == "done" for name in page.md5}
    places = {key for page in planned for key in (page.scan, page.whole_name)}
    renamed = {(page.collection, page.size_and_date): page for page in planned}
    replaced = set()
    for name, parts in grouped(earlier, lambda page: page.whole_name).items():
        first, state = parts[0], _content(parts)
        if places.isdisjoint((first.scan, name)):
            heir = renamed.get((first.collection, first.size_and_date))
            if heir is None or Path(first.master).exists():
                continue
            first, state = heir, ""  # its page is delivered under the new name
        replaced.update(first.documents)
        for part in parts:
            for file, md5 in (part.md5 | {part.kept_report: part.md5.get(part.report, "")}).items():
                if file not in unchanged:
                    yield Leftover(file=file, md5=md5, name=name, scan=first.scan, state=state)

    wanted = {file for page in planned for file in page.documents}
    for file, members in members_by_document(earlier).items():
        if file in replaced and (document := documents.get(file)) and document.md5 and file not in wanted:
            state = _state_of_document(file, members, documents) if document.status == "done" else ""
            for name, md5 in ({file: document.md5} | document.copies).items():
                yield Leftover(file=name, md5=md5, name=file, collection=members[0].collection, state=state)


def swept(
    leftovers: Iterable[Leftover],
    pages: Sequence[PageEntry],
    documents: Mapping[str, DocumentEntry],
    folder: Path,
) -> tuple[Leftover, ...]:
    """Removes the stale ones, and gives those that still stand. A file that somebody edited is theirs."""
    if not (leftovers := list(leftovers)):
        return ()
    done = [page for page in pages if page.status == "done"]
    current = {name for page in done for name in (*page.md5, page.kept_report)}
    current |= {name for each in documents.values() if each.md5 for name in (each.file, *each.copies)}
    by_name, by_scan, by_collection = (
        grouped(pages, key) for key in (lambda p: p.whole_name, lambda p: p.scan, lambda p: p.collection)
    )
    states: dict[str, str] = {}

    def is_true(leftover: Leftover, now: list[PageEntry]) -> bool:
        if leftover.scan:
            return leftover.state == _content(now) and is_delivered(leftover.file)
        if leftover.name not in states:
            members = [page for page in now if page.status == "done"]
            states[leftover.name] = _state_of_document(leftover.name, members, documents)
        return leftover.state == states[leftover.name]

    standing = []
    for leftover in leftovers:
        if leftover.scan:
            now = by_name.get(leftover.name) or by_scan.get(leftover.scan)
        else:
            now = by_collection.get(leftover.collection)
        path = folder / leftover.file
        if leftover.file in current or not now or not path.exists():
            continue
        if _awaits_its_successor(leftover, now, documents.get) or is_true(leftover, now):
            standing.append(leftover)
        elif md5_of(path) == leftover.md5:
            with suppress(OSError):
                path.unlink()
    return tuple(standing)


def _awaits_its_successor(
    leftover: Leftover, now: Sequence[PageEntry], document: Callable[[str], DocumentEntry | None]
) -> bool:
    """Whether the leftover stays because its replacement is not made yet. A METS file never waits."""
    if leftover.name.endswith(FORMATS["mets"].suffix) and not leftover.scan:
        return False
    joined = () if leftover.scan else map(document, {page.document for page in now if page.document})
    return any(each is None or each.status != "done" for each in (*now, *joined))


def _content(pages: Iterable[PageEntry]) -> str:
    """A fingerprint of what the pages show, which is the same under other options."""
    return fingerprint(sorted(map(_physical_page, pages)))


def _physical_page(page: PageEntry) -> str:
    outline = (page.recipe or "").partition("crop=")[2].partition(":")[0] if page.part else None
    edits = page.edits and page.edits.model_dump(mode="json", exclude_defaults=True)
    return fingerprint(page.name, page.sha256, page.page, outline, page.override, edits)


def _state_of_document(
    file: str, members: Sequence[PageEntry], documents: Mapping[str, DocumentEntry]
) -> str:
    """A fingerprint of what a document shows. For METS it also covers the files that it lists."""
    if not file.endswith(FORMATS["mets"].suffix):
        return _content(members)
    joined = sorted({each.md5 or "" for page in members if (each := documents.get(page.document or ""))})
    return fingerprint(state_of(sorted(members, key=lambda page: page.name)), joined)
