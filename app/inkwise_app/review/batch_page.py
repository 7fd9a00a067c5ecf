"""A page of a finished batch, as review sees it."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from inkwise.model.errors import InputError
from inkwise.model.page import Page
from inkwise.model.report import BinarizedPage
from inkwise.options import Options
from inkwise_app.batch.finished import FinishedBatch, batch_stamp
from inkwise_workers.store.records import Verdict


def current_batch(folder: Path) -> FinishedBatch:
    """The batch, cached until its record is replaced, since a large one is slow to read."""
    return _opened(folder, batch_stamp(folder))


@lru_cache(maxsize=1)
def _opened(folder: Path, _stamp: object) -> FinishedBatch:
    return FinishedBatch(folder)


@dataclass(frozen=True)
class BatchPage:
    """A page, identified by its name and source, since another run may change its index."""

    batch: FinishedBatch
    name: str
    source: str

    def __reduce__(self) -> tuple[Any, ...]:
        """A page process opens the batch itself, and keeps it."""
        return _found, (self.batch.folder, self.name, self.source)

    @property
    def options(self) -> Options:
        return self.batch.options(self._index)

    def scan(self) -> Page:
        return self.batch.scan(self._index)

    def result(self) -> BinarizedPage:
        return self.batch.result(self._index)

    def searched_result(self) -> BinarizedPage:
        return self.batch.searched_result(self._index)

    def other_part(self) -> "BatchPage | None":
        if (index := self.batch.other_part(self._index)) is None:
            return None
        return BatchPage(self.batch, self.batch.pages[index].name, self.source)

    def set_override(self, result: BinarizedPage, other: BinarizedPage | None = None) -> None:
        self.batch.set_override(self._index, result, other)

    def clear_override(self) -> None:
        self.batch.clear_override(self._index)

    def set_verdict(self, verdict: Verdict | None) -> None:
        self.batch.set_verdict(self._index, verdict)

    @property
    def _index(self) -> int:
        for index, entry in enumerate(self.batch.pages):
            if (entry.name, entry.source) == (self.name, self.source):
                return index
        raise InputError(f"the batch no longer has {self.source}: reload the page")


def _found(folder: Path, name: str, source: str) -> BatchPage:
    return BatchPage(current_batch(folder), name, source)
