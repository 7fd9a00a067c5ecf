import io

import cv2
import numpy as np
import pytest
from PIL import Image

from tests.drawn_pages import text_page
from tests.web.samples import ink, png, scan

ROUTES = [("GET", name) for name in ("thumbnail", "original", "scan", "reading", "preview")]
ROUTES += [("PUT", "override"), ("DELETE", "override"), ("POST", "restore")]


def finished_page(server, content, **options):
    return f"{server.ended(server.submit(('page.png', content), **options))['links']['pages']}/1"


def test_an_override_can_be_sent_twice_and_undone_twice(server):
    page = finished_page(server, scan())
    searched = server.http.get(f"{page}/report").json()
    choice = {"recipe": "otsu", "weight": 2}
    previewed = ink(server.http.get(f"{page}/preview", params=choice).content)
    assert server.http.get(f"{page}/report").json() == searched

    for _ in range(2):
        report = server.http.put(f"{page}/override", json=choice).json()
        assert report == server.http.get(f"{page}/report").json()
        assert report["override"] == {
            "searched_recipe": searched["recipe"],
            "searched_score": searched["score"],
        }
        assert np.array_equal(ink(server.http.get(f"{page}/image").content), previewed)
    for _ in range(2):
        assert server.http.delete(f"{page}/override").json() == searched


def test_a_choice_is_judged_by_the_same_measure_as_the_search(server):
    poor = cv2.GaussianBlur(text_page(lines=3, size=20, width=500)[0], (0, 0), 1.9)
    page = finished_page(server, png(poor), search="auto", effort="fast", text="txt")

    def judgement():
        report, (row,) = server.http.get(f"{page}/report").json(), server.http.get(page[:-2]).json()["pages"]
        assert (row["score"], row["flags"]) == (report["score"], report["flags"])
        return row["score"], row["flags"], report["comparison"], server.http.get(f"{page}/text").text

    searched = judgement()
    assert searched[1], "the page must be poor enough to have a flag to lose"
    server.http.put(f"{page}/override", json={}).raise_for_status()
    assert judgement() == searched
    server.http.put(f"{page}/override", json={"recipe": "dither"}).raise_for_status()
    score, _, comparison, _ = judgement()
    assert score < comparison["original"]


def test_only_a_listed_box_can_be_restored(server, box_job):
    for box in ([40, 40, 100, 30], [1, 2, 3]):
        answer = server.http.post(f"/v1/jobs/{box_job}/pages/1/restore", json={"box": box})
        assert answer.status_code == 422
    assert server.http.get(f"/v1/jobs/{box_job}/pages/1/report").json()["override"] is None


def test_the_original_lies_exactly_under_a_turned_and_enlarged_result(server):
    sideways = np.rot90(text_page(lines=3)[0])
    page = finished_page(server, png(sideways), method="turn=90|skew=2|scale=2|otsu")
    result = ink(server.http.get(f"{page}/image").content)[::2, ::2]
    original = ink(server.http.get(f"{page}/original").content)
    assert original.shape == result.shape
    assert (original & result).sum() > 0.7 * original.sum()
    assert Image.open(io.BytesIO(server.http.get(f"{page}/thumbnail").content)).width == 480


@pytest.mark.parametrize(
    ("choice", "cause"),
    [
        ({"recipe": "magic"}, "is no method"),
        ({"weight": 6}, "weight"),
        ({"darker": 1}, "darker"),
        ({"turn": 45}, "turn"),
        ({"corners": ["0,0", "90,90", "90,0", "0,90"]}, "clockwise"),
    ],
)
def test_a_senseless_choice_is_refused_and_changes_nothing(server, box_job, choice, cause):
    page = f"/v1/jobs/{box_job}/pages/1"
    for answer in (
        server.http.get(f"{page}/preview", params=choice),
        server.http.put(f"{page}/override", json=choice),
    ):
        assert answer.status_code == 422
        assert cause in answer.json()["detail"]
    assert server.http.get(f"{page}/report").json()["override"] is None


@pytest.mark.parametrize(("method", "route"), ROUTES)
def test_every_route_needs_its_owner_and_a_finished_page(server, box_job, method, route):
    def status(number, **headers):
        url = f"/v1/jobs/{box_job}/pages/{number}/{route}"
        return server.http.request(method, url, json={}, headers=headers).status_code

    assert status(1, Authorization="Bearer unknown") == 401
    assert status(1, Authorization="Bearer other") == 404
    assert (status(3), status(5)) == (422, 404)


def test_the_page_needs_no_key_and_may_load_only_its_own_files(server):
    answer = server.http.get("/", headers={"Authorization": "none"})
    assert answer.status_code == 200
    policy = answer.headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy
    assert server.http.get("/static/absent.js").status_code == 404


@pytest.mark.parametrize("verdict", [{}, {"status": "fine"}, {"status": "rescan", "note": "x" * 501}])
def test_a_senseless_verdict_is_refused(server, box_job, verdict):
    assert server.http.put(f"/v1/jobs/{box_job}/pages/1/verdict", json=verdict).status_code == 422


def test_verdicts_and_the_servers_defaults_need_a_key(server, box_job):
    url, verdict = f"/v1/jobs/{box_job}/pages/1/verdict", {"status": "checked"}
    assert server.http.put(url, json=verdict, headers={"Authorization": "Bearer other"}).status_code == 404
    assert server.http.delete(url, headers={"Authorization": "Bearer unknown"}).status_code == 401
    assert server.http.get("/form/options.json", headers={"Authorization": "none"}).status_code == 401
