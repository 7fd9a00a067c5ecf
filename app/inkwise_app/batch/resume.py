"""What an earlier run has left that still holds."""

from pathlib import Path

from inkwise.formats.atomic import write_atomic
from inkwise.options import any_weights
from inkwise_app.batch.digests import md5_of, sha256_of
from inkwise_app.batch.entries import PageEntry
from inkwise_app.batch.ledger import Ledger

_WHEREABOUTS = (
    "source",
    "master",
    "group",
    "document",
    "mets",
    "markdown",
    "stack",
    "stamp",
    "arrival",
    "settings",
)


def with_earlier_work(entry: PageEntry, ledger: Ledger) -> list[PageEntry]:
    """Its parts as done, if the scan, the settings and the files are unchanged.

    Otherwise the entry itself, which has a `sha256` only if its scan is the one that was done before.
    """
    parts = ledger.last_done.get(entry.name)
    if entry.status == "failed" or not parts or not _is_same_scan(entry, parts[0]):
        return [ledger.decisions.with_verdict_on_failure(entry, next(iter(ledger.recorded(entry)), None))]
    if not all(_is_intact(part, entry.as_part(part.part), ledger) for part in parts):
        return [entry.but(sha256=parts[0].sha256)]
    if entry.stack and parts[0].stack:  # it stays in its document until the stack is separated again
        entry = entry.but(document=parts[0].document, mets=entry.mets and (parts[0].mets or entry.mets))
        entry = entry.but(markdown=entry.markdown and (parts[0].markdown or entry.markdown))
    renamed = {} if entry.document == parts[0].document else {"number": None}  # its text files must follow
    whereabouts = {name: getattr(entry, name) for name in _WHEREABOUTS} | renamed
    return [
        part.but(**whereabouts)
        if part.image_copy or part.is_separator
        else part.but(**whereabouts, image_copy=entry.as_part(part.part).image_copy)
        for part in parts
    ]


def with_image_copy(page: PageEntry, folder: Path) -> PageEntry:
    """A finished page gains the image that METS lists, from the hidden one."""
    if page.status != "done" or page.image_copy is None or page.image_copy in page.md5:
        return page
    write_atomic(folder / page.image_copy, (folder / page.image).read_bytes())
    return page.but(md5=page.md5 | {page.image_copy: page.md5[page.image]})


def earlier_parts(entry: PageEntry, ledger: Ledger) -> list[PageEntry]:
    """What was last made from this very scan."""
    parts = ledger.last_done.get(entry.whole_name, [])
    return [part for part in parts if (part.sha256, part.page) == (entry.sha256, entry.page)]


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
        _has_its_settings(earlier, wanted, ledger)
        and earlier.md5.keys()
        >= set((earlier if earlier.is_separator else wanted).files) - {wanted.image_copy}
        and all(md5_of(ledger.folder / name) == md5 for name, md5 in earlier.md5.items())
    )


def _has_its_settings(earlier: PageEntry, wanted: PageEntry, ledger: Ledger) -> bool:
    if earlier.settings == wanted.settings:
        return True
    then, now = ledger.settings[earlier.settings], ledger.settings[wanted.settings]
    # A plan that names no version of the weights is met by any.
    alike = {
        name: getattr(now.options, name)
        for name in ("method", "prefer")
        if any_weights(getattr(then.options, name) or "") == getattr(now.options, name)
    }
    if not then.options.method and "blank" not in earlier.flags:
        alike["blank"] = now.options.blank  # it changes nothing about a page on which a search found marks
    return then.model_copy(update={"options": then.options.model_copy(update=alike)}).key == wanted.settings
