"""The folder of one result: its outcome and, unless it failed, its image, its report and their checksums."""

import errno
import hashlib
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from inkwise.formats.atomic import sync_folder, write_atomic
from inkwise.model.report import Report
from inkwise_workers.store.records import Checksums, DamagedRecord, PageOutcome

if TYPE_CHECKING:
    from inkwise.model.report import BinarizedPage

_Outcome = TypeVar("_Outcome", bound=PageOutcome)


class ResultFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.image, self.report = path / "image.tif", path / "report.json"
        self.report_with_reading = path / "report-with-reading.json"  # if the text was asked for only later
        self._outcome, self._checksums = path / "outcome.json", path / "checksums.json"

    def fill(self, outcome: PageOutcome, result: "BinarizedPage | None") -> None:
        self.path.mkdir(exist_ok=True)
        if result is not None:
            from inkwise.formats.stored import encode_report

            self.report_with_reading.unlink(missing_ok=True)
            write_atomic(self.report, encode_report(result.report))
            self.write_image(result)
        outcome.write(self._outcome)

    def write_image(self, result: "BinarizedPage") -> None:
        from inkwise.formats.images import encode_tiff

        write_atomic(self.image, encode_tiff(result.image, result.report))
        self.write_checksums()

    def publish(self, place: Path) -> bool:
        """Renames the folder into place. False if the place is taken."""
        try:
            self.path.rename(place)
        except OSError as error:
            if error.errno in (errno.ENOTEMPTY, errno.EEXIST):
                return False
            raise
        sync_folder(place.parent)
        return True

    @property
    def holds_a_result(self) -> bool:
        return self.image.exists() or self.report.exists()

    def outcome(self, kind: type[_Outcome]) -> _Outcome:
        """Reads the outcome. One that is damaged is derived from the report, if that is sound."""
        try:
            return kind.read(self._outcome)
        except (DamagedRecord, FileNotFoundError, NotADirectoryError):
            with suppress(ValueError, FileNotFoundError, NotADirectoryError):
                return kind.of(Report.model_validate_json(self.report.read_bytes()))
            raise DamagedRecord(self._outcome) from None

    def write_checksums(self) -> None:
        Checksums(sha256={file.name: _sha256(file) for file in (self.image, self.report)}).write(
            self._checksums
        )

    def altered_files(self) -> set[Path] | None:
        """The files that fail their checksums. None if the checksums are missing or damaged."""
        try:
            known = Checksums.read(self._checksums).sha256
        except (DamagedRecord, FileNotFoundError):
            return None
        return {file for file in (self.image, self.report) if _sha256(file) != known.get(file.name)}

    @property
    def is_verified(self) -> bool:
        return self.altered_files() == set()


def _sha256(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except FileNotFoundError:
        return ""
