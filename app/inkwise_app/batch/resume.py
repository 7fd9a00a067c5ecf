"""What an earlier run has left that still holds."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from inkwise_app.batch.digests import md5_of, sha256_of
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.manifest import PageEntry


def with_earlier_work(entry: PageEntry, ledger: Ledger) -> PageEntry:
    """Done, if the scan, the settings and the files are unchanged. An override lasts as long as its scan."""
    earlier = ledger.pages.get((entry.name, entry.master)) or ledger.done_pages.get(entry.name)
    if earlier is None or earlier.sha256 is None:
        return entry
    if entry.status != "failed" and not _is_same_scan(entry, earlier):
        return entry
    if entry.status == "failed":  # it may come back as it was; the stamp no longer vouches for the sum
        return entry.but(sha256=earlier.sha256, override=earlier.override, stamp=None)
    is_intact = list(earlier.md5) == entry.files and all(
        md5_of(ledger.folder / name) == md5 for name, md5 in earlier.md5.items()
    )
    if is_intact and earlier.settings == entry.settings:
        return earlier.but(**entry.model_dump(include={"source", "master", "group", "document", "stamp"}))
    return entry.but(sha256=earlier.sha256, override=earlier.override)


def _is_same_scan(entry: PageEntry, earlier: PageEntry) -> bool:
    if (entry.page, entry.page_count) != (earlier.page, earlier.page_count):
        return False
    try:
        is_untouched = (entry.master, entry.stamp) == (earlier.master, earlier.stamp)
        return is_untouched or sha256_of(Path(entry.master), entry.stamp) == earlier.sha256
    except OSError:
        return False


def remove_superseded(earlier: Sequence[PageEntry], now: Sequence[PageEntry], folder: Path) -> None:
    """When a scan has gained or lost pages, the files of its old pages would pass for current ones."""
    counts = {page.master: page.page_count for page in now if page.status == "done"}
    current = {name for page in now for name in (*page.files, page.document)}
    for page in earlier:
        if counts.get(page.master, page.page_count) != page.page_count:
            for name, md5 in page.md5.items():
                if name not in current and md5_of(folder / name) == md5:
                    with suppress(OSError):
                        (folder / name).unlink()


def merged(kept: Sequence[PageEntry], new: Sequence[PageEntry]) -> list[PageEntry]:
    """A page that was made under the name of one whose scan has gone has replaced it."""
    names = {page.name for page in new if page.status == "done"}
    return [page for page in kept if page.name not in names or page.status == "failed"] + list(new)
