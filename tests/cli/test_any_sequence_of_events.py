"""Whatever happens to a batch, in whatever order, `done` means whole, and nothing goes unasked.

EXAMPLES=500 searches for longer, and shrinks what it finds.
"""

import hashlib
import os
from contextlib import suppress
from itertools import count
from pathlib import Path
from tempfile import mkdtemp
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from inkwise.model.errors import InputError
from inkwise.options import Options
from inkwise_app.batch import hot_folder, once
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.finished import FinishedBatch
from inkwise_app.batch.manifest import load_record
from inkwise_app.batch.progress import Progress
from inkwise_app.batch.settings import Settings
from inkwise_app.batch.settling import Settling
from inkwise_workers.store.records import Verdict
from tests.cli.harness import collect
from tests.cli.numbered_scans import InlinePool, choose, numbered, numbers_in
from tests.cli.workspaces import pages_of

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
        self.source.mkdir()
        self.options = {"method": "otsu", "multipage": True}
        self.serial = count(1)
        self.present = {}  # the numbers in each file; none in a damaged one
        self.versions = {}  # by sha256, the numbers of every sound file that there ever was
        self.written_over = set()  # the numbers whose file was changed in place
        self.overridden, self.judged = set(), set()  # each is (sha256, page)
        self.is_published = False

    @initialize()
    def begin_with_a_delivery(self):
        for source in (BOOK, *PAGES[:2]):
            self.add_or_change(source, 3)
        self.work()

    @rule(source=SOURCES, length=st.integers(2, 3))
    def add_or_change(self, source, length):
        self.written_over.update(self.present.get(source, ()))
        self.present[source] = [next(self.serial) for _ in range(length if source == BOOK else 1)]
        numbered(self.source / source, *self.present[source])
        self.versions[hashlib.sha256((self.source / source).read_bytes()).hexdigest()] = self.present[source]

    @rule(source=st.sampled_from(PAGES))
    def damage(self, source):
        self.add_or_change(source, 1)
        (self.source / source).write_bytes(b"")
        self.present[source] = []

    @rule(source=SOURCES)
    def remove(self, source):
        (self.source / source).unlink(missing_ok=True)
        self.present.pop(source, None)

    @rule()
    def clear_the_source(self):
        collect(self.source)
        self.present.clear()

    @rule(is_seen=st.booleans())
    def use_the_names_again(self, is_seen):
        self.clear_the_source()
        if is_seen:
            self.work()
        self.begin_with_a_delivery()

    @rule()
    def renumber_to_insert_a_scan(self):
        for old, new in ((PAGES[1], PAGES[2]), (PAGES[0], PAGES[1])):
            if old in self.present and new not in self.present:
                (self.source / old).rename(self.source / new)
                self.present[new] = self.present.pop(old)
        if PAGES[0] not in self.present:
            self.add_or_change(PAGES[0], 1)
        self.work()

    @rule(method=st.sampled_from(["otsu", "sauvola"]), mets=st.booleans())
    def change_the_options(self, method, mets):
        self.options |= {"method": method, "mets": mets}
        self.restart()
        self.work()

    @rule(index=st.integers(0, 5), is_override=st.booleans())
    def review(self, index, is_override):
        self.work()
        with suppress(InputError):  # the page failed, or its scan is gone
            batch = FinishedBatch(self.out)
            if index < len(batch.pages) and (page := batch.pages[index]).status == "done":
                if is_override:
                    batch.scan(index), batch.result(index)
                    self.overridden.add((page.sha256, page.page))
                    choose(batch, index)
                else:
                    batch.set_verdict(index, Verdict(status="rescan"))
                    self.judged.add((page.sha256, page.page))

    @rule(is_cut_short=st.booleans())
    def take_the_manifest(self, is_cut_short):
        with suppress(FileNotFoundError):
            path = self.out / "manifest.json"
            os.truncate(path, 40) if is_cut_short else path.unlink()

    @rule()
    def collect_the_output(self):
        collect(self.out)
        self.is_published = False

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

    def settings(self):
        return Settings(options=Options(**self.options))

    def record(self):
        return load_record(self.out, self.out / ".inkwise")

    def delivered(self):
        """The documents on disk, which must hold each scan whole, and none twice."""
        documents = {path.name: numbers_in(path) for path in self.out.glob("*.tif") if "-" not in path.name}
        numbers = [number for some in documents.values() for number in some]
        assert len(set(numbers)) == len(numbers)
        for some in documents.values():
            inside = sorted(
                (v for v in self.versions.values() if v[0] in some), key=lambda v: some.index(v[0])
            )
            assert some == [number for version in inside for number in version]
        return documents

    @invariant()
    def a_done_document_holds_exactly_the_pages_of_its_record(self):
        record, on_disk = self.record(), self.delivered()
        for document in record.documents if self.is_published else ():
            pages = [page for page in record.pages if page.document == document.file]
            if document.status == "done" and document.file in on_disk:
                assert {page.status for page in pages} == {"done"}
                assert [page.name for page in document.contents] == [page.name for page in pages]
                listed = [self.versions[page.sha256][page.page - 1] for page in pages]
                assert (on_disk[document.file], document.pages) == (listed, len(listed))

    @invariant()
    def a_mets_file_is_true_unless_the_record_says_otherwise(self):
        doubted = {document.file for document in self.record().documents if document.status != "done"}
        for path in self.out.glob("*.mets.xml") if self.is_published else ():
            if path.name not in doubted:
                pages_of(path, has_masters=False)

    @invariant()
    def an_operators_work_is_on_its_page_or_set_aside(self):
        record = self.record()
        pages = [page for page in (*record.pages, *record.earlier_pages) if page.status == "done"]
        for page in pages:
            key = page.sha256, page.page
            assert (bool(page.override), bool(page.verdict)) == (key in self.overridden, key in self.judged)
        elsewhere = {(each.scan, each.page) for each in record.set_aside}
        assert self.overridden | self.judged <= {(page.sha256, page.page) for page in pages} | elsewhere

    def teardown(self):
        self.run_to_the_end()


class Binarize(Batch):
    def work(self):
        with suppress(InputError):  # no scan is left
            once.run_batch([self.source], Destination(self.out), self.settings(), 1, Progress())
            self.is_published = True

    @rule()
    def run_to_the_end(self):
        self.work()
        for file, sources in DOCUMENTS.items():
            wanted = [self.present[source] for source in sources if source in self.present]
            if wanted and all(wanted):
                assert self.delivered()[file] == [number for numbers in wanted for number in numbers]


class Watch(Batch):
    marker = None

    def __init__(self):
        super().__init__()
        self.had, self.collected = set(), set()
        self.restart()

    @rule()
    def restart(self):
        self.folder = hot_folder.HotFolder(
            self.source, Destination(self.out), self.settings, Settling(0), self.marker, InlinePool()
        )

    @rule()
    def collect_the_output(self):
        self.collected |= self.numbers()
        super().collect_the_output()

    def work(self):
        for _ in range(3):  # to see, to make the pages, and to assemble
            self.folder.poll()
        self.is_published = self.is_published or (self.out / "manifest.json").exists()

    def numbers(self):
        return {number for numbers in self.delivered().values() for number in numbers}

    @rule()
    def run_to_the_end(self):
        self.work()
        pages = self.record().pages
        held_up = {page.document for page in pages if page.status != "done"}
        for source, numbers in self.present.items():
            made = [page for page in pages if numbers and self.versions.get(page.sha256) == numbers]
            assert [page.status for page in made] == ["done"] * len(numbers), f"{source} is sound"
            if made and made[0].document not in held_up:
                assert set(numbers) <= self.numbers() | self.collected

    @invariant()
    def no_page_disappears_unless_its_file_was_written_over(self):
        self.had |= self.numbers()
        assert self.had <= self.numbers() | self.collected | self.written_over


class WatchWithMarker(Watch):
    marker = "READY"

    def __init__(self):
        super().__init__()
        self.job_starts = [0]  # the number after which each job began

    def work(self):
        if not (marker := self.source / "box" / self.marker).exists() and marker.parent.exists():
            marker.touch()
        super().work()

    @rule()
    def clear_the_source(self):
        self.work()  # the marker has come
        super().clear_the_source()
        self.job_starts.append(next(self.serial))

    @invariant()
    def no_document_mixes_two_jobs(self):
        for numbers in self.delivered().values():
            assert len({sum(start < number for start in self.job_starts) for number in numbers}) == 1


@pytest.mark.parametrize("machine", [Binarize, Watch, WatchWithMarker])
def test_any_sequence(machine, monkeypatch):
    monkeypatch.setattr(once, "ProcessPool", InlinePool)
    monkeypatch.setattr(hot_folder, "monotonic", count(step=4000).__next__)  # every retry is due
    monkeypatch.setattr(os, "fsync", lambda _: None)
    examples = int(os.environ.get("EXAMPLES", 8))
    seeded = settings(
        derandomize=True,
        database=None,
        deadline=None,
        max_examples=examples,
        phases=[Phase.generate, Phase.shrink] if examples >= 500 else [Phase.generate],
        report_multiple_bugs=False,
        stateful_step_count=14,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(machine, settings=seeded)
