"""One page of a stored job: its source, its outcome, and an operator's overrides and verdict.

The API and the workers' parents use this too, so the decoders are imported only where pixels are touched.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from inkwise.formats.atomic import sync_folder
from inkwise.model.errors import InputError
from inkwise.model.report import PARTS, Part
from inkwise.options import Options
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.records import OverrideOutcome, PageOutcome, StoreError, Verdict, VerdictRecord
from inkwise_workers.store.result_folder import ResultFolder

if TYPE_CHECKING:
    from inkwise.formats.stored import StoredPage
    from inkwise.model.page import Page
    from inkwise.model.report import BinarizedPage


class JobPage:
    """A scan, or one part of a scan that was split. A split scan's results belong to its parts."""

    def __init__(self, job: StoredJob, number: int, part: Part | None = None) -> None:
        self.job, self.number, self.part = job, number, part
        self._label = f"{number}{part or ''}"
        self._folder = job.folder / "pages" / str(number)
        self.searched = ResultFolder(self._folder / (part or ""))
        self._verdict_path = job.folder / "verdicts" / f"{self._label}.json"

    def delivered(self) -> list["JobPage"]:
        """Its parts if it was split, and otherwise itself."""
        if self.part is None and any((self._folder / part).is_dir() for part in PARTS):
            return [JobPage(self.job, self.number, part) for part in PARTS]
        return [self]

    @property
    def name(self) -> str:
        try:
            return self.job.source(self.number).file.name
        except StoreError:
            return "(name lost)"

    @property
    def options(self) -> Options:
        """The job's options with its word list and its usual language."""
        options = self.job.options.model_copy(update={"words": self.job.words()})
        return options.usually_in(self.job.chosen_language()) if options.lang == "auto" else options

    def scan(self) -> "Page":
        from inkwise.decode.stored_scans import read_again

        source = self.job.source(self.number)
        if source.file.refusal:
            raise InputError(source.file.refusal)
        scan = read_again(source.path, source.page_index, self._scan_size(), source.file.name)
        return scan.guessed_by(self.job.dpi_guesses() or ())

    def _scan_size(self) -> tuple[int, int] | None:
        """The size for which the page's plan was made, or None if it has no result."""
        from inkwise.formats.stored import load_report

        for folder in (self.current, self.searched):
            with suppress(InputError, OSError):
                return load_report(folder.report).scan_size
        return None

    @property
    def is_finished(self) -> bool:
        return self._folder.exists()

    def outcome(self) -> PageOutcome:
        """What the worker made of a finished page."""
        if len(parts := self.delivered()) > 1:
            return PageOutcome.joined([part.outcome() for part in parts])
        try:
            return self.searched.outcome(PageOutcome)
        except StoreError as error:
            return PageOutcome(error=str(error))

    def finish(self, results: Sequence["BinarizedPage"], seconds: float = 0) -> None:
        """Stores the scan's one result, or one for each part."""
        with self._draft() as draft:
            for result in results:
                outcome = PageOutcome.of(result.report, seconds / len(results))
                ResultFolder(draft / (result.report.part or "")).fill(outcome, result)

    def fail(self, error: str, seconds: float = 0) -> None:
        with self._draft() as draft:
            ResultFolder(draft).fill(PageOutcome(error=error, seconds=seconds), None)

    @contextmanager
    def _draft(self) -> Iterator[Path]:
        """A folder that is published as the page's. Of two workers, the first to finish wins."""
        with self.job.scratch("page") as draft:
            yield draft
            if self.job.is_wanted:
                sync_folder(draft)
                ResultFolder(draft).publish(self.job.subfolder("pages") / self._folder.name)

    @property
    def current(self) -> ResultFolder:
        """The result that counts now."""
        return self._last_override() if self.override() else self.searched

    def result(self) -> "BinarizedPage":
        from inkwise.model.report import BinarizedPage

        return BinarizedPage(*self.files(self.current).load())

    def files(self, folder: ResultFolder) -> "StoredPage":
        from inkwise.formats.stored import StoredPage

        source = self.job.source(self.number)
        return StoredPage(folder.image, folder.report, source.path, source.page_index)

    def override(self) -> OverrideOutcome | None:
        """The operator's choice that stands. If it is damaged past deriving, it has an error."""
        if not (last := self._last_override()).path.exists():
            return None
        try:
            outcome = last.outcome(OverrideOutcome)
        except StoreError as error:  # an undoing is a folder with an outcome alone
            outcome = OverrideOutcome(error=f"{error}: undo the override", cleared=not last.holds_a_result)
        return None if outcome.cleared else outcome

    def searched_result(self) -> "BinarizedPage":
        from inkwise.model.report import BinarizedPage

        return BinarizedPage(*self.files(self.searched).load())

    def other_part(self) -> "JobPage | None":
        return self.part and JobPage(self.job, self.number, "b" if self.part == "a" else "a")

    def set_override(self, result: "BinarizedPage", other: "BinarizedPage | None" = None) -> None:
        """Stores a result, and the other part's in the same step. An unedited result clears the override."""
        with self.job.scratch("override") as folder:
            self.job.subfolder("overrides")
            if other is None:
                self._publish_override(_filled(folder, result))
                return
            for each in (result, other):
                _filled(folder / str(each.report.part), each)
            sync_folder(folder)
            self._publish_pair()  # one that a killed writer left
            folder.rename(self._pair)  # from here on, whoever looks first publishes both
            sync_folder(self._pair.parent)
        self._publish_pair()

    def clear_override(self) -> None:
        if self.override():
            with self.job.scratch("override") as folder:
                self._publish_override(_filled(folder, None))

    def verdict(self) -> Verdict | None:
        """The page's verdict. One that is damaged counts as none."""
        try:
            return VerdictRecord.read(self._verdict_path).verdict
        except (FileNotFoundError, StoreError):
            return None

    def set_verdict(self, verdict: Verdict | None) -> None:
        """Stores a verdict, also for a page that failed. None takes it back."""
        self.job.subfolder(self._verdict_path.parent.name)
        if verdict is None:
            self._verdict_path.unlink(missing_ok=True)
            sync_folder(self._verdict_path.parent)
        else:
            VerdictRecord(verdict=verdict).write(self._verdict_path)

    def _publish_override(self, draft: ResultFolder) -> None:
        while not draft.publish(self._override_path(self._override_count() + 1)):
            pass  # another operator took that number just now

    def _publish_pair(self) -> None:
        if not (self.part and self._pair.exists()):
            return
        for part in PARTS:
            with suppress(FileNotFoundError):  # it is published already
                JobPage(self.job, self.number, part)._publish_override(ResultFolder(self._pair / part))
        with suppress(OSError):
            self._pair.rmdir()

    @property
    def _pair(self) -> Path:
        return self.job.folder / "overrides" / f"{self.number}.pair"

    def _last_override(self) -> ResultFolder:
        self._publish_pair()
        return ResultFolder(self._override_path(self._override_count()))

    def _override_count(self) -> int:
        count = 0
        while self._override_path(count + 1).exists():
            count += 1
        return count

    def _override_path(self, ordinal: int) -> Path:
        return self.job.folder / "overrides" / f"{self._label}.{ordinal}"


def _filled(folder: Path, result: "BinarizedPage | None") -> ResultFolder:
    draft = ResultFolder(folder)
    if result and result.report.is_edited:
        draft.fill(OverrideOutcome.of(result.report), result)
    else:
        draft.fill(OverrideOutcome(cleared=True), None)
    return draft
