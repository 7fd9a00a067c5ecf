"""What is accepted, what is refused, and what happens to a job before any worker sees it."""

import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.service_scans import as_upload, drawn_page
from inkwise_workers.store.job_store import JobStore
from inkwise_workers.store.page import JobPage
from tests.service.scans import assert_problem, scan

FORM = {"Content-Type": "multipart/form-data; boundary=B"}
FILE_PART = b'--B\r\nContent-Disposition: form-data; name="file"; filename="a.png"\r\n\r\n'


def stored_options(server, url):
    return JobPage(JobStore(server.data).job(url.rpartition("/")[2]), 1).options


def nothing_is_stored(server):
    return not [*(server.data / "incoming").iterdir(), *(server.data / "jobs").iterdir()]


@pytest.mark.parametrize(
    ("fields", "saying"),
    [
        ({"colour": "red"}, "colour"),
        ({"colour": ""}, "colour"),
        ({"lang": "tlh"}, "tesseract-ocr-tlh"),
        ({"lang": "../eng"}, "lang"),
        ({"lang": ["eng", "deu"]}, "twice"),
        ({"effort": "most"}, "effort"),
        ({"method": "sauvola:w=0"}, "method"),
        ({"input_dpi": "nan"}, "input_dpi"),
        ({"reference": "x" * 1001}, "reference"),
        ({"route": "/v1/jobs?lang=eng"}, "form fields"),
    ],
)
def test_a_wrong_field_is_named(idle, fields, saying):
    assert_problem(idle.post(scan(), **fields), 422, saying)
    assert nothing_is_stored(idle)


def test_a_bad_upload_is_refused_with_its_cause(idle):
    assert_problem(idle.post(("a.png", b"")), 422, "a.png: the file is empty")
    assert_problem(idle.post(("notes.tif", b"Dear Ann," * 50)), 422, "notes.tif")
    assert_problem(idle.post(as_upload("wide", drawn_page(0, (2000, 600)))), 422, "INKWISE_MAX_MEGAPIXELS")
    assert_problem(idle.post(as_upload("long", *[drawn_page(0)] * 5)), 422, "INKWISE_MAX_PAGES")
    assert_problem(idle.post(*[scan()] * 5), 413, "INKWISE_MAX_PAGES")
    assert_problem(idle.http.post("/v1/jobs", json={"file": "a.png"}), 415)
    assert_problem(idle.http.post("/v1/jobs", files={"words": b"word"}), 422, "no scan")
    assert_problem(idle.http.post("/v1/jobs", content=b"junk", headers=FORM), 400)
    assert_problem(idle.http.post("/v1/jobs", content=FILE_PART + scan()[1], headers=FORM), 400, "cut short")
    assert nothing_is_stored(idle)


def test_the_size_limit_holds_with_and_without_a_stated_length(idle):
    chunks = [FILE_PART, *[bytes(500_000)] * 5]
    for body in (b"".join(chunks), iter(chunks)):
        assert_problem(idle.http.post("/v1/jobs", content=body, headers=FORM), 413, "2 MB")
    assert nothing_is_stored(idle)


def test_a_senders_options_win_over_the_servers(idle):
    options = stored_options(idle, idle.submit(scan(), lang=""))
    assert (options.search, options.scale, options.lang) == ("paper", 2, "eng")
    options = stored_options(idle, idle.submit(scan(), search="auto", dpi="600", grid_w="20,40"))
    assert (options.search, options.scale, options.dpi, options.grid_w) == ("auto", "auto", 600, (20, 40))


def test_word_lists_are_uploaded_as_files_or_as_text(idle):
    lists = [("words", ("a.txt", "Zoë\r\n\r\n".encode("utf-16"))), ("words", "Müller".encode("utf-8-sig"))]
    answer = idle.http.post("/v1/jobs", files=[("file", scan()), *lists], data={"words": "Smythe"})
    assert stored_options(idle, answer.headers["Location"]).words == ("Müller", "Smythe", "Zoë")
    for words, cause in (("Dvořák".encode("cp1250"), "save it as UTF-8"), (b"name,born", "several columns")):
        assert_problem(idle.http.post("/v1/jobs", files=[("file", scan()), ("words", words)]), 422, cause)


def test_a_resent_upload_is_the_same_job(idle):
    key = {"Idempotency-Key": "box-7"}
    with ThreadPoolExecutor(4) as senders:
        [url] = set(senders.map(lambda _: idle.submit(scan(), headers=key), range(4)))
    assert len(list((idle.data / "jobs").iterdir())) == 1
    assert_problem(idle.post(scan(1), headers=key), 422, "Idempotency-Key")
    assert_problem(idle.post(scan(), headers=key, effort="best"), 422, "Idempotency-Key")
    idle.http.delete(url)
    assert idle.submit(scan(), headers=key) != url


def test_a_full_queue_says_when_to_come_back(idle):
    key = {"Idempotency-Key": "first"}
    first = idle.submit(*[scan()] * 4, headers=key)
    assert_problem(idle.post(*[scan()] * 3), 429)
    idle.submit(scan(), scan())
    refusal = idle.post(scan())
    assert_problem(refusal, 429, "queue is full")
    assert int(refusal.headers["Retry-After"]) > 0
    assert idle.submit(*[scan()] * 4, headers=key) == first
    idle.http.post(f"{first}/cancel")
    assert idle.post(scan()).status_code == 202


def test_a_queued_job_can_be_polled_cancelled_and_erased(idle):
    first, second = idle.submit(scan()), idle.submit(scan())
    job = idle.job(second, wait=0.1)
    assert (job["status"], job["queue_position"], job["expires_at"]) == ("queued", 2, None)
    for path in ("pages/1/image", "pages/1/report", "pages/1/text", "pages/1/proof", "result"):
        unfinished = idle.http.get(f"{second}/{path}")
        assert_problem(unfinished, 409)
        assert int(unfinished.headers["Retry-After"]) > 0
    for number in (0, 2):
        assert_problem(idle.http.get(f"{second}/pages/{number}/image"), 404)

    assert idle.http.post(f"{first}/cancel").json()["status"] == "cancelled"
    assert idle.job(second)["queue_position"] == 1
    assert_problem(idle.http.get(f"{first}/pages/1/image"), 422, "cancelled")
    for url in (first, second):
        assert idle.http.delete(url).status_code == 204
        assert_problem(idle.http.get(url), 404)
    assert nothing_is_stored(idle)


def test_a_job_removed_by_hand_leaves_the_queue(idle):
    url = idle.submit(scan())
    shutil.rmtree(JobStore(idle.data).job(url.rpartition("/")[2]).folder)
    assert_problem(idle.http.get(url, params={"wait": 120}), 404)
    assert "inkwise_queue_depth 0.0" in idle.http.get("/metrics").text


def test_the_list_pages_through_every_job_once(idle):
    urls = [idle.submit(scan()) for _ in range(5)]
    idle.http.post(f"{urls[1]}/cancel")

    def listed(link):
        while link:
            page = idle.http.get(link).json()
            yield from (job["links"]["self"] for job in page["jobs"])
            link = page["next"]

    assert list(listed("/v1/jobs?limit=2")) == urls[::-1]
    assert list(listed("/v1/jobs?limit=2&status=queued")) == [urls[4], urls[3], urls[2], urls[0]]


def test_readiness_needs_a_worker(idle):
    assert_problem(idle.http.get("/readyz"), 503)
    assert idle.http.get("/healthz").json() == {"status": "ok"}


def test_unknown_routes_and_methods_are_problems_too(idle):
    assert_problem(idle.http.get("/v2/jobs"), 404)
    assert_problem(idle.http.put("/v1/jobs"), 405)
    assert_problem(idle.http.get("/v1/jobs?limit=0"), 422, "limit")
