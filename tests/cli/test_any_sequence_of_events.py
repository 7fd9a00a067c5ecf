"""Whatever happens to a batch, in whatever order, `done` means whole and no delivered page goes unasked."""

import hashlib
import os
from contextlib import suppress
from itertools import count
from pathlib import Path
from tempfile import mkdtemp
from unittest.mock import patch

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from inkwise.model.errors import InputError
from inkwise.options import Options
from inkwise_app.batch import hot_folder, once
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.manifest import load_record
from inkwise_app.batch.progress import Progress
from inkwise_app.batch.settings import Settings
from inkwise_app.batch.settling import Settling
from tests.cli.numbered_scans import InlinePool, numbered, numbers_in

SETTINGS = Settings(options=Options(method="otsu", multipage=True))
BOOK, PAGES = "book.tif", ["box/1.png", "box/2.png", "box/10.png"]  # in page order
DOCUMENTS = {"book.tif": [BOOK], "box.tif": PAGES}
SOURCES = st.sampled_from([BOOK, *PAGES])
WRITES = st.integers(0, 30)


class Killed(BaseException):
    pass


class Batch(RuleBasedStateMachine):
    """Each page that is ever scanned has a number of its own."""

    def __init__(self):
        super().__init__()
        root = Path(mkdtemp(dir=Path.cwd()))
        self.source, self.out = root / "in", root / "out"
        (self.source / "box").mkdir(parents=True)
        self.serial = count(1)
        self.present = {}  # the numbers in each file; none in a damaged one
        self.versions = {}  # by sha256, the source and the numbers of every sound file that there ever was
        self.is_published = False

    @initialize()
    def begin_with_a_delivery(self):
        for source in (BOOK, *PAGES[:2]):
            self.add_or_change(source, 3)
        self.work()

    @rule(source=SOURCES, length=st.integers(2, 3))
    def add_or_change(self, source, length):
        self.present[source] = [next(self.serial) for _ in range(length if source == BOOK else 1)]
        numbered(self.source / source, *self.present[source])
        sha256 = hashlib.sha256((self.source / source).read_bytes()).hexdigest()
        self.versions[sha256] = (source, self.present[source])

    @rule(source=st.sampled_from(PAGES))
    def damage(self, source):
        (self.source / source).write_bytes(b"")
        self.present[source] = []

    @rule(source=SOURCES)
    def remove(self, source):
        (self.source / source).unlink(missing_ok=True)
        self.present.pop(source, None)

    @rule(is_cut_short=st.booleans())
    def take_the_manifest(self, is_cut_short):
        with suppress(FileNotFoundError):
            path = self.out / "manifest.json"
            os.truncate(path, 40) if is_cut_short else path.unlink()

    @rule(source=SOURCES, writes=WRITES)
    def scan_and_be_killed(self, source, writes):
        def kill():
            raise Killed

        self.add_or_change(source, 3)
        try:
            self.work_until(writes, kill)
        except Killed:
            self.is_published = False
            self.restart()

    @rule(source=SOURCES, writes=WRITES, is_removed=st.booleans())
    def scan_and_meddle_during_the_work(self, source, writes, is_removed):
        self.add_or_change(source, 3)
        self.work_until(writes, lambda: self.remove(source) if is_removed else self.add_or_change(source, 3))

    @rule(writes=st.sampled_from([5, 12]), is_removed=st.booleans())
    def meddle_between_the_pages_of_a_file(self, writes, is_removed):
        self.scan_and_meddle_during_the_work(BOOK, writes, is_removed)

    def work_until(self, writes, event):
        calls = count()
        with patch("os.fsync", lambda _: next(calls) == writes and event()):
            self.work()

    def restart(self):
        pass

    def delivered(self, file):
        """The sources of the document on disk, which must hold one whole version of each, in order."""
        numbers = numbers_in(self.out / file)
        inside = [(source, pages) for source, pages in self.versions.values() if set(pages) & set(numbers)]
        inside.sort(key=lambda version: DOCUMENTS[file].index(version[0]))
        assert numbers == [number for _, pages in inside for number in pages]
        assert len(dict(inside)) == len(inside)
        return dict(inside)

    @invariant()
    def a_done_document_holds_exactly_the_pages_of_its_record(self):
        for file in DOCUMENTS:
            self.delivered(file)
        record = load_record(self.out, self.out / ".inkwise")
        for document in record.documents if self.is_published else ():
            pages = [page for page in record.pages if page.document == document.file]
            if document.status == "done":
                assert {page.status for page in pages} == {"done"}
                assert [page.name for page in document.contents] == [page.name for page in pages]
                listed = [self.versions[page.sha256][1][page.page - 1] for page in pages]
                assert (numbers_in(self.out / document.file), document.pages) == (listed, len(listed))

    def wanted(self, file):
        return {source: self.present[source] for source in DOCUMENTS[file] if source in self.present}


class Binarize(Batch):
    def work(self):
        with suppress(InputError):  # no scan is left
            once.run_batch([self.source], Destination(self.out), SETTINGS, 1, Progress())
            self.is_published = True

    @rule()
    def run_to_the_end(self):
        self.work()
        for file in DOCUMENTS:
            if (wanted := self.wanted(file)) and all(wanted.values()):
                assert self.delivered(file) == wanted

    def teardown(self):
        self.run_to_the_end()


class Watch(Batch):
    def __init__(self):
        super().__init__()
        self.had = {file: {} for file in DOCUMENTS}
        self.restart()

    @rule()
    def restart(self):
        self.folder = hot_folder.HotFolder(
            self.source, Destination(self.out), lambda: SETTINGS, Settling(0), None, InlinePool()
        )

    def work(self):
        for _ in range(3):  # to see, to make the pages, and to assemble
            self.folder.poll()
        self.is_published = True

    @rule()
    def run_to_the_end(self):
        self.work()
        record = load_record(self.out, self.out / ".inkwise")
        for file in DOCUMENTS:
            failed = [page for page in record.pages if page.document == file and page.status != "done"]
            assert not any(self.present.get(page.source) for page in failed), "a sound scan is made"
            assert all(page.is_awaited or page.source in self.present for page in failed)
            if not failed:
                assert self.delivered(file).items() >= self.wanted(file).items()

    @invariant()
    def no_page_disappears_or_goes_back(self):
        for file, had in self.had.items():
            self.had[file] = now = self.delivered(file)
            assert all(source in now and now[source] >= pages for source, pages in had.items())

    def teardown(self):
        self.run_to_the_end()


def check(machine, monkeypatch):
    monkeypatch.setattr(once, "ProcessPool", InlinePool)
    monkeypatch.setattr(hot_folder, "monotonic", count(step=4000).__next__)  # every retry is due
    monkeypatch.setattr(os, "fsync", lambda _: None)
    seeded = settings(
        derandomize=True,
        database=None,
        deadline=None,
        max_examples=int(os.environ.get("EXAMPLES", 12)),
        stateful_step_count=14,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(machine, settings=seeded)


def test_binarize(monkeypatch):
    check(Binarize, monkeypatch)


def test_watch(monkeypatch):
    check(Watch, monkeypatch)
