"""What an earlier run has left that still holds."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from inkwise_app.batch.digests import md5_of, sha256_of
from inkwise_app.batch.entries import PageEntry
from inkwise_app.batch.ledger import Ledger

_WHEREABOUTS = {"source", "master", "group", "document", "mets", "stamp", "settings"}


def with_earlier_work(entry: PageEntry, ledger: Ledger) -> list[PageEntry]:
    """Its parts as done, if the scan, the settings and the files are unchanged.

    Otherwise the entry itself, which has a `sha256` only if its scan is the one that was done before.
    """
    parts = ledger.last_done.get(entry.name)
    if entry.status == "failed" or not parts or not _is_same_scan(entry, parts[0]):
        last = ledger.current(entry)  # a failed page has a verdict too, for as long as its file stays
        is_same_failure = last.status == "failed" and last.size_and_date == entry.size_and_date
        return [entry.but(verdict=last.verdict) if is_same_failure else entry]
    if not all(_is_intact(part, entry.as_part(part.part), ledger) for part in parts):
        return [entry.but(sha256=parts[0].sha256)]
    renamed = {} if entry.document == parts[0].document else {"number": None}  # its text files must follow
    return [part.but(**entry.model_dump(include=_WHEREABOUTS), **renamed) for part in parts]


def earlier_parts(entry: PageEntry, ledger: Ledger) -> list[PageEntry]:
    """What was last made from this very scan. An override and a verdict last as long as their scan."""
    parts = ledger.last_done.get(entry.whole_name, [])
    return [part for part in parts if (part.sha256, part.page) == (entry.sha256, entry.page)]


def with_verdict(page: PageEntry, earlier: Sequence[PageEntry]) -> PageEntry:
    """A call for a rescan is about the scan. `checked` is about the result, and ends with its plan."""
    for part in earlier:
        if part.verdict and part.verdict.status == "rescan" and page.part in (part.part, None):
            return page.but(verdict=part.verdict)
    same = (part for part in earlier if (part.part, part.recipe) == (page.part, page.recipe))
    return page.but(verdict=next((part.verdict for part in same), page.verdict))


def remove_superseded(earlier: Sequence[PageEntry], now: Sequence[PageEntry], folder: Path) -> None:
    """When a scan has gained or lost pages or parts, its old files would pass for current ones."""
    done = [page for page in now if page.status == "done"]
    counts = {page.master: page.page_count for page in done}
    is_split = {page.whole_name: page.part is not None for page in done}
    current = {name for page in now for name in (*page.files, page.kept_report, *page.documents)}
    for page in earlier:
        has_other_count = counts.get(page.master, page.page_count) != page.page_count
        if has_other_count or is_split.get(page.whole_name) == (page.part is None):
            for name, md5 in (page.md5 | {page.kept_report: page.md5.get(page.report, "")}).items():
                if name not in current and md5_of(folder / name) == md5:
                    with suppress(OSError):
                        (folder / name).unlink()


def _is_same_scan(entry: PageEntry, earlier: PageEntry) -> bool:
    if (entry.page, entry.page_count) != (earlier.page, earlier.page_count):
        return False
    try:
        is_untouched = (entry.master, entry.stamp) == (earlier.master, earlier.stamp)
        return is_untouched or sha256_of(Path(entry.master), entry.stamp) == earlier.sha256
    except OSError:
        return False


def _is_intact(earlier: PageEntry, wanted: PageEntry, ledger: Ledger) -> bool:
    return (
        (earlier.settings == wanted.settings or _differs_only_for_blanks(earlier, wanted, ledger))
        and earlier.md5.keys() >= set(wanted.files)
        and all(md5_of(ledger.folder / name) == md5 for name, md5 in earlier.md5.items())
    )


def _differs_only_for_blanks(earlier: PageEntry, wanted: PageEntry, ledger: Ledger) -> bool:
    """`--blank` changes nothing about a page on which a search has found marks."""
    then, now = ledger.settings[earlier.settings], ledger.settings[wanted.settings]
    if then.options.method or "blank" in earlier.flags:
        return False
    options = then.options.model_copy(update={"blank": now.options.blank})
    return then.model_copy(update={"options": options}).key == wanted.settings
