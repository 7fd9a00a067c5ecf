"""The ends of jobs that are still to be announced. They lie beside the jobs, and outlive their erasure."""

from contextlib import suppress
from pathlib import Path

from inkwise.formats.atomic import PARTIAL_FILES, sync_folder
from inkwise_workers.store.records import Announcement


class Outbox:
    def __init__(self, store_folder: Path) -> None:
        self._folder = store_folder / "outbox"

    def put(self, announcement: Announcement) -> None:
        if not self._folder.exists():
            self._folder.mkdir(exist_ok=True)
            sync_folder(self._folder.parent)
        announcement.write(self._path(announcement.job_id))

    def job_ids(self) -> list[str]:
        return [path.stem for path in self._folder.glob("[0-9a-f]*.json")]

    def read(self, job_id: str) -> Announcement:
        return Announcement.read(self._path(job_id))

    def remove(self, job_id: str) -> None:
        with suppress(OSError):  # one that stays is only sent again
            self._path(job_id).unlink()

    def clear_partial_files(self) -> None:
        for path in self._folder.glob(PARTIAL_FILES):
            path.unlink()

    def _path(self, job_id: str) -> Path:
        return self._folder / f"{job_id}.json"
