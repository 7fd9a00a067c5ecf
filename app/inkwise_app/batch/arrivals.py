"""Names each new scan in a hot folder, and keeps a copy of each page that a rescan replaces."""

import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath

from inkwise.formats.atomic import atomic_file
from inkwise.formats.registry import FORMATS
from inkwise_app.batch.digests import file_id, is_unchanged, stamp_of
from inkwise_app.batch.entries import Arrival, PageEntry
from inkwise_app.batch.inputs import Input
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.membership import grouped
from inkwise_app.delivery.names import folded, numbered_name, numbered_names, scan_stem


class Arrivals:
    """Gives each scan of a run its `Arrival`. The ledger must know which earlier scans have left."""

    def __init__(self, scans: Sequence[Input], ledger: Ledger, is_hot: bool = True) -> None:
        self._ledger = ledger
        self._is_hot = is_hot
        self._delivered = {page.scan: page.sha256 for page in ledger.done_pages}
        self._ids = {scan.path: file_id(scan.path) if is_hot else None for scan in scans}
        known = list({page.scan: page for page in ledger.pages}.values())

        # A renamed scan is the same file, in the same folder.
        left = {
            (Path(page.master).parent, page.arrival.file_id, page.size_and_date): page
            for page in known
            if page.arrival.has_left and page.arrival.file_id and not page.arrival.is_closed
        }
        self._renamed: dict[Path, PageEntry] = {}
        for scan in scans if left else ():
            size_and_date = (stamp_of(scan.path) or "").rpartition(":")[0]
            page = left.get((scan.path.parent, self._ids[scan.path] or "", size_and_date))
            if page and page.master != str(scan.path):
                self._renamed[scan.path] = page
        self.renamed = {page.scan for page in self._renamed.values()}  # their pages go with the new name

        known.sort(key=lambda page: page.arrival.round)
        self._by_folder = grouped(known, lambda page: Path(page.master).parent)
        self._by_source = grouped((p for p in known if p.scan not in self.renamed), lambda page: page.source)
        self.scans = self._placed(scans)

    def _placed(self, scans: Sequence[Input]) -> list[Input]:
        placed = {scan.path: self._as_known(scan) for scan in scans}
        new = [scan for scan in scans if placed[scan.path] is None]
        rounds = self._rounds(new)
        taken, ours = self._names()
        for scan in new:
            edition, round = rounds[scan.path.parent]
            if former := self._renamed.get(scan.path):
                round = max(former.arrival.round, self._last_round(scan) + 1)
            stem = next(name for name in self._stems(scan, edition) if self._is_free(name, scan, taken, ours))
            if stem != scan.stem:
                taken.add(folded(stem))
            placed[scan.path] = Arrival(
                round=round, edition=edition, stem=None if stem == scan.stem else stem
            )
        return [replace(scan, arrival=self._arrived(scan, placed[scan.path])) for scan in scans]

    def _arrived(self, scan: Input, arrival: Arrival | None) -> Arrival:
        assert arrival is not None
        return arrival.but(has_left=False, file_id=self._ids[scan.path] or arrival.file_id)

    def _as_known(self, scan: Input) -> Arrival | None:
        """The arrival of the earlier scan that this one is, rescans or replaces after a failure."""
        known = self._by_source.get(str(scan.relative), [])
        here = [page for page in known if page.master == str(scan.path)]
        for page in reversed(here):
            if not page.arrival.has_left:
                return page.arrival
        for page in reversed(known):
            # Each stack may have a copy of the same separator, and each job one of the same target.
            is_over = page.arrival.has_left and (page.arrival.is_closed or _is_a_separator_sheet(page))
            sums = filter(None, (page.sha256, self._delivered.get(page.scan)))
            if not is_over and any(is_unchanged(scan.path, None, each) for each in sums):
                return page.arrival
        if here and here[-1].scan not in self._delivered and not here[-1].arrival.is_closed:
            return here[-1].arrival
        return None

    def _rounds(self, new: Sequence[Input]) -> dict[Path, tuple[int, int]]:
        """For each folder, the edition of its open document, and the round that its newcomers belong to."""
        rounds: dict[Path, tuple[int, int]] = {}
        for scan in new:
            if scan.path.parent not in rounds:
                known = [page.arrival for page in self._by_folder.get(scan.path.parent, [])]
                edition = max((each.edition + each.is_closed for each in known), default=1)
                last = (each.round + (each.edition < edition) for each in known)
                rounds[scan.path.parent] = edition, max(last, default=1)
            edition, round = rounds[scan.path.parent]
            if scan.path not in self._renamed:
                rounds[scan.path.parent] = edition, max(round, self._last_round(scan) + 1)
        return rounds

    def _last_round(self, scan: Input) -> int:
        known = self._by_source.get(str(scan.relative), [])
        return max((page.arrival.round for page in known if page.master == str(scan.path)), default=0)

    def _names(self) -> tuple[set[str], set[str]]:
        """The names that a new scan must avoid, and all known names."""
        taken, ours = set(), set()
        for page in (*self._ledger.pages, *self._ledger.done_pages):
            arrival = page.arrival
            names = {folded(page.whole_name), folded(arrival.stem or scan_stem(page.source))}
            ours |= names | {folded(page.name)}
            is_past = arrival.has_left and page.scan in self._delivered and self._ledger.current(page) is page
            if page.scan not in self.renamed and (is_past or arrival.is_closed or arrival.stem):
                taken |= names
        return taken, ours

    def _stems(self, scan: Input, edition: int) -> Iterator[str]:
        folder, stem = scan.relative.parent, scan.stem
        if edition > 1 and folder != PurePosixPath():
            stem = f"{numbered_name(str(folder), edition)}/{PurePosixPath(stem).name}"
        return numbered_names(stem)

    def _is_free(self, stem: str, scan: Input, taken: set[str], ours: set[str]) -> bool:
        if folded(stem) in taken or (stem != scan.stem and folded(stem) in ours):
            return False
        # A page that the record doesn't know is somebody's delivery all the same.
        files = (self._ledger.folder / (stem + FORMATS[format].suffix) for format in ("json", "tiff", "png"))
        return not self._is_hot or folded(stem) in ours or not any(map(os.path.isfile, files))


def _is_a_separator_sheet(page: PageEntry) -> bool:
    return page.is_separator and page.page_count == 1


def keep_replaced(planned: Sequence[PageEntry], ledger: Ledger) -> None:
    """Copies each page that a rescan will replace into a hidden folder, named after its scan's sum."""
    rescanned = {page.scan for page in planned if page.status == "pending" and not page.sha256}
    staying = {page.size_and_date for page in planned}  # perhaps under another number
    for page in ledger.done_pages:
        if page.scan in rescanned and page.size_and_date not in staying:
            folder = ledger.folder / ledger.destination.state / "replaced" / (page.sha256 or "unknown")[:12]
            image = page.name + FORMATS["tiff"].suffix if page.document else page.image
            names = {image: page.image, page.report: page.kept_report} | {t: t for t in page.texts.values()}
            for name, source in names.items():
                if not (copy := folder / name).exists():  # after a kill, the source may be the new page
                    with suppress(FileNotFoundError), (ledger.folder / source).open("rb") as file:
                        copy.parent.mkdir(parents=True, exist_ok=True)
                        with atomic_file(copy) as target:
                            shutil.copyfileobj(file, target)
