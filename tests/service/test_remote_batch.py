"""`inkwise binarize --server`."""

import json
import os
import signal
import socket
import subprocess
from collections import defaultdict
from pathlib import Path

import httpx
import pytest
from PIL import Image

from benchmarks.live_service import Server, eventually
from inkwise.options import Options
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.remote import connection
from inkwise_app.batch.remote.form import require_honoured
from inkwise_app.batch.remote.jobs import Jobs
from inkwise_app.cli import main
from inkwise_app.http.problems import MEDIA_TYPE
from tests.cli.harness import COMMAND, assert_checksums_hold, files, manifest, scan, spread, statuses
from tests.cli.numbered_scans import numbered, numbers_in
from tests.cli.stacks import sheet
from tests.engine.test_language_choice import typed

IN, OUT = Path("in"), Path("out")


@pytest.fixture
def binarize(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    handler = signal.getsignal(signal.SIGTERM)
    yield lambda line: (main(f"binarize in -j 1 {line}".split()), *capfd.readouterr())
    signal.signal(signal.SIGTERM, handler)


def batch_jobs(server):
    jobs = server.http.get("/v1/jobs", params={"limit": 1000}).json()["jobs"]
    return {job["id"] for job in jobs if (job["reference"] or "").startswith("batch-")}


def test_the_files_are_those_of_a_local_run(server, binarize):
    scan(IN / 'box/a "b"\\é.png')
    scan(IN / "letter.tif", seed=1, pages=2)
    scan(IN / "cut/c.jpg")
    (IN / "cut/c.jpg").write_bytes((IN / "cut/c.jpg").read_bytes()[:3000])
    Path("names.txt").write_text("Quenby\n")
    flags = "--method otsu --format pdf --text txt,alto --mets --words names.txt"
    local, remote = binarize(f"-o local {flags}"), binarize(f"-o out {flags} --server {server.url}")
    assert remote == local
    assert (local[0], set(files(OUT))) == (1, set(files(Path("local"))))
    for name in files(OUT):
        if not name.endswith((".json", ".md5")):  # these hold each page's seconds, or their sum
            assert (OUT / name).read_bytes() == Path("local", name).read_bytes(), name
    for page, expected in zip(manifest(OUT)["pages"], manifest(Path("local"))["pages"], strict=True):
        assert page | {"seconds": 0, "md5": 0} == expected | {"seconds": 0, "md5": 0}
    reports = [
        json.loads((out / "letter-0002.json").read_text()) | {"seconds": 0} for out in (OUT, Path("local"))
    ]
    assert reports[0] == reports[1]
    assert_checksums_hold(OUT)
    assert not batch_jobs(server)
    assert "0 done, 3 unchanged" in binarize(f"-o out {flags}")[1]


def test_a_document_gets_one_language_as_in_a_local_run(server, binarize):
    Path("in").mkdir()
    typed("fra").save(IN / "a.png")
    Image.new("L", (200, 200), 255).save(IN / "b.png")
    assert binarize(f"-o out --method otsu --lang auto --server {server.url}")[0] == 0
    assert {json.loads(path.read_text())["lang"] for path in OUT.glob("?.json")} == {"fra"}, (
        "the blank page too"
    )
    assert not batch_jobs(server)


def test_both_parts_of_a_spread_come_back(server, binarize):
    spread(IN / "p.png")
    (IN / "cut.png").write_bytes((IN / "p.png").read_bytes()[:3000])
    flags = "--method otsu --split always --tone colour"
    assert binarize(f"-o out {flags} --server {server.url}") == binarize(f"-o local {flags}")
    for name in ("p-a.tif", "p-b.tif", "summary.csv"):
        assert (OUT / name).read_bytes() == Path("local", name).read_bytes()


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_client_finds_its_jobs_again(server, tesseract, binarize, monkeypatch, stop):
    for name in "ab":
        scan(IN / f"{name}.png")
    line = f"-o out --method otsu --text txt --reader pytesseract --server {server.url}"
    tesseract.hang()
    with subprocess.Popen(
        [*COMMAND, "binarize", "in", *line.split()],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # CI may ignore it
    ) as client:
        eventually(lambda: len(batch_jobs(server)) == 2)
        os.kill(client.pid, stop)
    sent, erased = batch_jobs(server), set()
    tesseract.behave()

    def send(self, request, send=httpx.Client.send, **more):
        if request.method == "DELETE":
            erased.add(request.url.path.rpartition("/")[2])
        return send(self, request, **more)

    monkeypatch.setattr(httpx.Client, "send", send)
    assert binarize(line)[0] == 0
    assert (erased, batch_jobs(server), len(sent)) == (sent, set(), 2)


def test_it_outlasts_a_full_queue_a_lost_answer_and_an_erased_job(server, binarize, monkeypatch):
    scan(IN / "a.png")
    troubles, accepted, pauses = ["full", "lost", "erased"], [], []

    def send(self, request, send=httpx.Client.send, **more):
        is_upload = (request.method, request.url.path) == ("POST", "/v1/jobs")
        trouble = troubles.pop(0) if is_upload and troubles else None
        if trouble == "full":
            return httpx.Response(429, headers={"Retry-After": "77"})
        answer = send(self, request, **more)
        accepted.extend([answer.headers["Location"]] if is_upload else [])
        if trouble == "lost":
            raise httpx.ReadError("reset")
        if trouble == "erased":
            server.http.delete(accepted[-1])
        return answer

    monkeypatch.setattr(httpx.Client, "send", send)
    monkeypatch.setattr(connection.Connection, "_pause", lambda _, seconds: pauses.append(seconds))
    assert binarize(f"-o out --method otsu --server {server.url}")[0] == 0
    assert (statuses(OUT), max(pauses)) == ({"a.png": "done"}, 77)
    assert accepted[0] == accepted[1] != accepted[2]


def answer_for_the_service(monkeypatch, answer_to):
    """As a proxy would. `answer_to` gives None for a request that it lets through."""

    def send(self, request, send=httpx.Client.send, **more):
        return answer_to(request) or send(self, request, **more)

    monkeypatch.setattr(httpx.Client, "send", send)
    monkeypatch.setattr(connection.Connection, "_pause", lambda *_: None)


@pytest.mark.parametrize("status", [200, 302, 403, 404, 502])
def test_a_proxy_may_hide_readyz(server, monkeypatch, tmp_path, status):
    hidden = httpx.Response(status, html="<h1>Not here</h1>")
    jobs = Jobs(connection.Connection(server.url), Destination.parse(str(tmp_path)))
    assert jobs.enough_to_keep_it_busy() == 4
    answer_for_the_service(monkeypatch, lambda request: hidden)
    assert jobs.enough_to_keep_it_busy() == 18


def test_every_request_outlasts_a_500_and_a_524(server, binarize, monkeypatch):
    scan(IN / "a.png")
    troubles = defaultdict(lambda: [httpx.Response(500, text="oops"), httpx.Response(524), None])
    answer_for_the_service(
        monkeypatch, lambda request: (troubles[request.method, request.url] or [None]).pop(0)
    )
    assert binarize(f"-o out --method otsu --server {server.url}")[0] == 0
    assert (statuses(OUT), batch_jobs(server)) == ({"a.png": "done"}, set())


def test_a_bug_that_one_page_meets_fails_it_alone_until_the_next_run(server, binarize, monkeypatch):
    for name in ("bad", "good"):
        scan(IN / f"{name}.png")
    bug = httpx.Response(500, json={"detail": "internal error"}, headers={"Content-Type": MEDIA_TYPE})
    line = f"-o out --method otsu --server {server.url}"
    with monkeypatch.context() as buggy:
        answer_for_the_service(buggy, lambda request: bug if b'"bad.png"' in request.read() else None)
        assert binarize(line)[0] == 1
    assert statuses(OUT) == {"bad.png": "failed", "good.png": "done"}
    assert binarize(line)[0] == 0


@pytest.mark.parametrize(
    ("key", "flags", "status", "cause"),
    [
        ("ann-old", "--lang xyz", 2, "tesseract-ocr-xyz"),
        ("", "", 3, "INKWISE_API_KEY"),
        ("wrong", "", 3, "not known"),
    ],
)
def test_what_the_service_would_refuse_is_said_before_any_upload(
    idle, binarize, monkeypatch, key, flags, status, cause
):
    scan(IN / "a.png")
    monkeypatch.setenv("INKWISE_API_KEY", key)
    ran = binarize(f"-o out {flags} --server {idle.url}")
    assert (ran[0], cause in ran[2], len(ran[2].splitlines())) == (status, True, 1)
    assert (batch_jobs(idle), OUT.exists()) == (set(), False)


def test_a_default_of_the_service_never_applies_unseen(binarize, tmp_path):
    scan(IN / "a.png")
    with Server(tmp_path / "data", workers=0, input_dpi=400, scale=2, text="txt", deskew=True) as server:
        status, _, err = binarize(f"-o out --server {server.url}")
        assert (status, "unset INKWISE_INPUT_DPI" in err) == (2, True)
        require_honoured(Options(input_dpi=300), connection.Connection(server.url))


def test_a_wrong_address_is_named(server, binarize):
    scan(IN / "a.png")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        assert (
            "can't be reached" in binarize(f"-o out --server http://127.0.0.1:{closed.getsockname()[1]}")[2]
        )
    assert "no Inkwise service" in binarize(f"-o out --server {server.url}/elsewhere")[2]
    assert binarize("-o out --server localhost:8000")[0] == 2


def test_a_stack_is_separated_as_in_a_local_run(server, binarize):
    sheet(IN / "1.png", "A")
    numbered(IN / "2.png", 2)
    assert binarize(f"-o out --method otsu --multipage --separate barcode --server {server.url}")[0] == 0
    assert [(path.name, numbers_in(path)) for path in OUT.glob("*.tif")] == [("A.tif", [2])]
