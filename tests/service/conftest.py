import os
import shutil

import pytest

from benchmarks.live_service import Server
from tests.service.processes import ABORT_THE_PAGE_PROCESS


class TroubledTesseract:
    """Stands in front of the tesseract program, for jobs sent with OPTIONS."""

    OPTIONS = {"method": "otsu", "text": "txt", "reader": "pytesseract"}  # noqa: RUF012

    def __init__(self, folder):
        self._orders, self._called = folder / "orders", folder / "called"
        program = folder / "tesseract"
        program.write_text(
            f'#!/bin/sh\necho >> "{self._called}"\n. "{self._orders}"\n'
            f'exec {shutil.which("tesseract")} "$@"\n'
        )
        program.chmod(0o755)
        self.path = f"{folder}{os.pathsep}{os.environ['PATH']}"
        self.behave()

    @property
    def is_called(self):
        return self._called.exists()

    def _order(self, script):
        self._called.unlink(missing_ok=True)
        self._orders.write_text(script)

    def behave(self):
        self._order("")

    def hang(self):
        """Until the next order."""
        self._order(f'while [ -s "{self._orders}" ]; do sleep 0.05; done\n')

    def abort(self):
        self._order(ABORT_THE_PAGE_PROCESS)


@pytest.fixture(scope="session")
def troubled(tmp_path_factory):
    return TroubledTesseract(tmp_path_factory.mktemp("bin"))


@pytest.fixture
def tesseract(troubled):
    yield troubled
    troubled.behave()


@pytest.fixture(scope="session")
def server(tmp_path_factory, troubled):
    """One worker and no keys, in a folder too deep for a socket."""
    server = Server(tmp_path_factory.mktemp("service") / ("deep" * 30))
    server.variables["PATH"] = troubled.path
    with server:
        server.wait_for_workers()
        yield server


@pytest.fixture(scope="session")
def idle_server(tmp_path_factory):
    """Keys, small limits and default options. With no workers, its jobs stay queued."""
    with Server(
        tmp_path_factory.mktemp("idle"),
        workers=0,
        api_keys="ann:ann-old,ann:ann-new,bob:bob:secret",
        max_upload_mb=2,
        max_pages=4,
        max_queued_pages=6,
        max_megapixels=1,
        search="paper",
        scale=2,
    ) as server:
        yield server


@pytest.fixture
def idle(idle_server):
    """Used as ann, who starts with no jobs."""
    idle_server.http.headers["Authorization"] = "Bearer ann-old"
    yield idle_server
    idle_server.http.headers["Authorization"] = "Bearer ann-old"
    for job in idle_server.http.get("/v1/jobs").json()["jobs"]:
        idle_server.http.delete(job["links"]["self"])
