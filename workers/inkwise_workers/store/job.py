"""One job's folder."""

import secrets
import shutil
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from hashlib import sha256
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple, Self

from inkwise.formats.atomic import sync_folder, write_atomic
from inkwise.model.sampling import DpiGuess
from inkwise.options import Options
from inkwise_workers.store.records import (
    ChosenLanguage,
    DamagedRecord,
    DpiGuesses,
    End,
    InputFile,
    Inputs,
    JobRecord,
    SpareCopy,
    StoredRecord,
    StoreError,
    WordList,
)


class Source(NamedTuple):
    path: Path
    file: InputFile
    page_index: int


def mark_of(owner: str) -> str:
    """The name of an empty file that says whose a job is. Damage to a file's content can't reach a name."""
    return f"owner-{sha256(owner.encode(errors='surrogateescape')).hexdigest()}"


class StoredJob:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.id = folder.name

    def __reduce__(self) -> tuple[type[Self], tuple[Path]]:
        """A task is sent the folder alone, and not what has been read from it."""
        return type(self), (self.folder,)

    @classmethod
    def create(cls, folder: Path) -> Self:
        job = cls(folder)
        try:
            for part in ("", "inputs", "attempts", "pages", "overrides", "scratch"):
                (folder / part).mkdir()
        except OSError:
            job.discard()
            raise
        return job

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def describe(self, record: JobRecord, inputs: Inputs) -> None:
        sync_folder(self.folder / "inputs")
        inputs.write(self.folder / "inputs.json")
        self.keep_spare(record, inputs)
        self.mark_owner(record.owner)
        record.write(self.folder / "job.json")

    def keep_spare(self, record: JobRecord, inputs: Inputs) -> None:
        if not (spare := self.folder / "spare.json").exists():
            SpareCopy(record=record, inputs=inputs).write(spare)

    def mark_owner(self, owner: str) -> None:
        if not (mark := self.folder / mark_of(owner)).exists():
            write_atomic(mark, b"")

    def owner_mark(self) -> str | None:
        """The mark of the job's owner, from its record or else from its file. None if both are lost."""
        with suppress(StoreError, OSError):
            return mark_of(self.record.owner)
        return next((path.name for path in self.folder.glob("owner-*")), None)

    @cached_property
    def record(self) -> JobRecord:
        try:
            return JobRecord.read(self.folder / "job.json")
        except (DamagedRecord, FileNotFoundError):
            return self._spare_of("job.json").record

    @cached_property
    def inputs(self) -> Inputs:
        try:
            return Inputs.read(self.folder / "inputs.json")
        except (DamagedRecord, FileNotFoundError):
            return self._spare_of("inputs.json").inputs

    def _spare_of(self, name: str) -> SpareCopy:
        try:
            return SpareCopy.read(self.folder / "spare.json")
        except (DamagedRecord, FileNotFoundError):
            raise DamagedRecord(self.folder / name) from None

    @cached_property
    def options(self) -> Options:
        return Options.parse(**self.inputs.options)

    def words(self) -> tuple[str, ...]:
        """The job's word list. It has a record of its own, since a long one would slow reading options."""
        if not self.inputs.has_word_list:
            return self.options.words
        try:
            return WordList.read(self.folder / "words.json").words
        except FileNotFoundError:
            raise DamagedRecord(self.folder / "words.json") from None

    def chosen_language(self) -> str | None:
        """The language that `lang=auto` chose. It is `auto` if the sample pages told nothing."""
        try:
            return ChosenLanguage.read(self.folder / "language.json").lang
        except (DamagedRecord, FileNotFoundError):
            return None

    def write_chosen_language(self, lang: str) -> None:
        ChosenLanguage(lang=lang).write(self.folder / "language.json")

    def dpi_guesses(self) -> tuple[DpiGuess, ...] | None:
        """The job's dpi guesses, or None until a page has needed them."""
        try:
            return DpiGuesses.read(self.folder / "dpi.json").guesses
        except (DamagedRecord, FileNotFoundError):
            return None

    def write_dpi_guesses(self, guesses: tuple[DpiGuess, ...]) -> None:
        DpiGuesses(guesses=guesses).write(self.folder / "dpi.json")

    def write_words(self, words: tuple[str, ...]) -> None:
        WordList(words=words).write(self.folder / "words.json")

    def input_path(self, file_index: int) -> Path:
        return self.folder / "inputs" / str(file_index + 1)

    def source(self, page_number: int) -> Source:
        file_index = bisect_right(self._first_pages, page_number) - 1
        page_index = page_number - self._first_pages[file_index]
        return Source(self.input_path(file_index), self.inputs.files[file_index], page_index)

    @cached_property
    def _first_pages(self) -> list[int]:
        return list(accumulate((file.pages for file in self.inputs.files), initial=1))

    def _numbers_in(self, part: str) -> set[int]:
        """The page numbers in a subfolder. A copy of the store may lack it, or have litter in it."""
        try:
            return {int(path.name) for path in (self.folder / part).iterdir() if path.name.isdecimal()}
        except (FileNotFoundError, NotADirectoryError):
            return set()

    def started_pages(self) -> set[int]:
        return self._numbers_in("attempts")

    def finished_pages(self) -> set[int]:
        return self._numbers_in("pages")

    @property
    def is_cancelled(self) -> bool:
        return (self.folder / "cancelled.json").exists()

    @property
    def is_wanted(self) -> bool:
        return self.folder.exists() and not self.is_cancelled

    def cancel(self) -> None:
        if not self.is_cancelled:
            StoredRecord().write(self.folder / "cancelled.json")

    def read_end(self) -> End | None:
        """The job's end, or None if it is missing or damaged: it is then derived from the pages."""
        with suppress(FileNotFoundError, DamagedRecord):
            return End.read(self.folder / "end.json")
        return None

    def write_end(self, end: End) -> None:
        self.clear_scratch()
        end.write(self.folder / "end.json")

    def subfolder(self, *parts: str) -> Path:
        """Makes a subfolder, but never the job's own: an erased job raises FileNotFoundError."""
        folder = self.folder
        for part in parts:
            folder /= part
            folder.mkdir(exist_ok=True)
        return folder

    @contextmanager
    def scratch(self, purpose: str) -> Iterator[Path]:
        """An empty folder that is removed afterwards, unless it has been renamed into place."""
        folder = self.subfolder("scratch", f"{purpose}-{secrets.token_hex(8)}")
        try:
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)

    def clear_scratch(self, purpose: str = "page") -> None:
        """Remove what killed writers left."""
        for folder in (self.folder / "scratch").glob(f"{purpose}-*"):
            shutil.rmtree(folder, ignore_errors=True)
