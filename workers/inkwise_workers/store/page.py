"""One page of a stored job: its source, its outcome and an operator's overrides.

The API and the workers' parents use this too, so the decoders are imported only where pixels are touched.
"""

import errno
from pathlib import Path
from typing import TYPE_CHECKING

from inkwise.formats.atomic import sync_folder, write_atomic
from inkwise.model.errors import InputError
from inkwise.options import Options
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.records import OverrideOutcome, PageOutcome, StoreError, VerdictRecord
from inkwise_workers.store.verdict import Verdict

if TYPE_CHECKING:
    from inkwise.formats.stored import StoredPage
    from inkwise.model.binarized import BinarizedPage
    from inkwise.model.page import Page

IMAGE, REPORT, OUTCOME = "image.tif", "report.json", "outcome.json"


class JobPage:
    def __init__(self, job: StoredJob, number: int) -> None:
        self.job = job
        self.number = number
        self._searched = job.folder / "pages" / str(number)
        self._verdict_path = job.folder / "verdicts" / f"{number}.json"

    @property
    def name(self) -> str:
        return self.job.source(self.number).file.name

    @property
    def options(self) -> Options:
        return self.job.options

    def scan(self) -> "Page":
        from inkwise.decode.reader import read_page

        source = self.job.source(self.number)
        if source.file.refusal:
            raise InputError(source.file.refusal)
        return read_page(source.path, source.page_index, source.file.name)

    @property
    def is_finished(self) -> bool:
        return self._searched.exists()

    def outcome(self) -> PageOutcome:
        """What the worker made of a finished page."""
        try:
            return PageOutcome.read(self._searched / OUTCOME)
        except (StoreError, FileNotFoundError, NotADirectoryError) as error:
            return PageOutcome(error=str(error) if isinstance(error, StoreError) else "its record is missing")

    def finish(self, outcome: PageOutcome, result: "BinarizedPage | None" = None) -> None:
        """Of two workers with the same page, the first to get here wins."""
        with self.job.scratch("page") as draft:
            _fill(draft, outcome, result)
            if self.job.is_wanted:
                _publish(draft, self.job.subfolder("pages") / self._searched.name)

    @property
    def folder(self) -> Path:
        """Of the result that counts now."""
        return self._standing_override() or self._searched

    @property
    def image_path(self) -> Path:
        return self.folder / IMAGE

    @property
    def report_path(self) -> Path:
        return self.folder / REPORT

    def result(self) -> "BinarizedPage":
        from inkwise.model.binarized import BinarizedPage

        return BinarizedPage(*self.files(self.folder).load())

    def files(self, folder: Path) -> "StoredPage":
        from inkwise.formats.stored import StoredPage

        source = self.job.source(self.number)
        return StoredPage(folder / IMAGE, folder / REPORT, source.path, source.page_index)

    def override(self) -> OverrideOutcome | None:
        folder = self._standing_override()
        return OverrideOutcome.read(folder / OUTCOME) if folder else None

    def set_override(self, result: "BinarizedPage") -> None:
        self._add_override(OverrideOutcome(score=result.report.score, flags=result.report.flags), result)

    def clear_override(self) -> None:
        if self._standing_override():
            self._add_override(OverrideOutcome(cleared=True), None)

    def verdict(self) -> Verdict | None:
        """A page whose verdict is damaged counts as not yet judged."""
        try:
            return VerdictRecord.read(self._verdict_path).verdict
        except (FileNotFoundError, StoreError):
            return None

    def set_verdict(self, verdict: Verdict | None) -> None:
        """Also of a page that failed. None takes the verdict back."""
        self.job.subfolder(self._verdict_path.parent.name)
        if verdict is None:
            self._verdict_path.unlink(missing_ok=True)
            sync_folder(self._verdict_path.parent)
        else:
            VerdictRecord(verdict=verdict).write(self._verdict_path)

    def _add_override(self, record: OverrideOutcome, result: "BinarizedPage | None") -> None:
        with self.job.scratch("override") as draft:
            _fill(draft, record, result)
            self.job.subfolder("overrides")
            while not _publish(draft, self._override_folder(self._override_count() + 1)):
                pass  # another operator took that number just now

    def _standing_override(self) -> Path | None:
        if not (count := self._override_count()):
            return None
        last = self._override_folder(count)
        return None if OverrideOutcome.read(last / OUTCOME).cleared else last

    def _override_count(self) -> int:
        count = 0
        while self._override_folder(count + 1).exists():
            count += 1
        return count

    def _override_folder(self, ordinal: int) -> Path:
        return self.job.folder / "overrides" / f"{self.number}.{ordinal}"


def _fill(draft: Path, outcome: PageOutcome, result: "BinarizedPage | None") -> None:
    if result is not None:
        from inkwise.formats.images import encode_tiff
        from inkwise.formats.stored import encode_report

        write_atomic(draft / IMAGE, encode_tiff(result.image, result.report))
        write_atomic(draft / REPORT, encode_report(result.report))
    outcome.write(draft / OUTCOME)


def _publish(draft: Path, place: Path) -> bool:
    """False if the place is taken: a folder can't be renamed onto one that holds files."""
    try:
        draft.rename(place)
    except OSError as error:
        if error.errno in (errno.ENOTEMPTY, errno.EEXIST):
            return False
        raise
    sync_folder(place.parent)
    return True
