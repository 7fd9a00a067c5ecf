import os
import shutil
import signal
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

from inkwise.options import Options
from inkwise_app.batch import hot_folder, once
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.settings import Settings
from inkwise_app.batch.settling import Settling
from inkwise_app.cli import main
from tests.cli.harness import COMMAND, SETTLE
from tests.cli.numbered_scans import InlinePool


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def inkwise(capfd):
    """Runs the command in this process, which saves starting Python. Pages still get their own."""

    def run(line, *more):
        try:
            status = main([*line.split(), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return Ran(status, *capfd.readouterr())

    handler = signal.getsignal(signal.SIGTERM)
    yield run
    signal.signal(signal.SIGTERM, handler)


@pytest.fixture
def start():
    """Starts the command as a process, to be signalled."""
    started = []

    def run(line, stderr=subprocess.PIPE):
        started.append(
            subprocess.Popen(
                [*COMMAND, *line.split()],
                stdout=subprocess.PIPE,
                stderr=stderr,
                text=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # CI may ignore it
            )
        )
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.communicate()


@pytest.fixture
def stand_in_tesseract(tmp_path, monkeypatch):
    """Puts a `tesseract` on PATH that is the real one, but for one misdeed once a file exists."""

    def install(misdeed, after):
        program, culprit = tmp_path / "bin" / "tesseract", tmp_path / "culprit"
        program.parent.mkdir()
        program.write_text(
            f"#!/bin/sh\nif [ -e {tmp_path}/{after} ] && [ ! -e {culprit} ]; then\n"
            f"echo $$ > {culprit}; {misdeed}\nfi\n"
            f'exec {shutil.which("tesseract")} "$@"\n'
        )
        program.chmod(0o755)
        monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")
        return culprit

    return install


@pytest.fixture
def pool(monkeypatch):
    """Pages are then made in this process, which is quicker, and lets a test act between two of them."""
    inline = InlinePool()
    monkeypatch.setattr(once, "ProcessPool", lambda _: inline)
    return inline


@pytest.fixture
def watch(pool, monkeypatch):
    """Starts a hot folder, and gives a function that polls it now and again after some seconds."""
    Path("in").mkdir()
    clock = [0.0]
    monkeypatch.setattr(hot_folder, "monotonic", lambda: clock[0])

    def start(marker=None, **options):
        settings = Settings(options=Options(**{"method": "otsu"} | options))
        folder = hot_folder.HotFolder(
            Path("in"), Destination.parse("out"), lambda: settings, Settling(SETTLE), marker, pool
        )

        def wait(seconds=SETTLE, polls=2):
            folder.poll()
            clock[0] += seconds
            for _ in range(polls):  # a document follows its pages by one poll
                folder.poll()

        return wait

    return start
