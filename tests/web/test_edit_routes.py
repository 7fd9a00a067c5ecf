"""What an operator can do to finish a page, through the routes."""

import io
import subprocess
import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from benchmarks.live_service import Server
from inkwise.model.box import Box
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage
from inkwise_workers.store.result_folder import ResultFolder
from tests.drawn_pages import text_page
from tests.files.test_pdf_keeps import commented
from tests.geometry.masters import spread
from tests.web.samples import ink, png, scan, text_in_pdf, truth, words_of


class Finished:
    """The first page of a job."""

    def __init__(self, server, *scans, **options):
        files = [(f"{number}.png", content) for number, content in enumerate(scans, 1)]
        self.job = server.ended(server.submit(*files, **{"method": "otsu"} | options))["links"]["self"]
        self.server = server

    def ask(self, method, route, json=None, **params):
        return self.server.http.request(method, f"{self.job}/pages/1/{route}", json=json, params=params)

    def get(self, route, **params):
        return self.ask("GET", route, **params).raise_for_status()

    def put(self, route, **body):
        return self.ask("PUT", route, body).raise_for_status().json()

    def delete(self, route, **params):
        return self.ask("DELETE", route, **params).raise_for_status().json()

    def words(self):
        return words_of(self.get("reading").json())

    def result(self, format):
        return self.server.http.get(f"{self.job}/result?format={format}").raise_for_status().content


def in_query(box):
    return ",".join(map(str, box))


def test_a_corrected_word_reaches_every_text_and_outlasts_a_new_crop_a_restart_and_damage(tmp_path):
    with Server(tmp_path) as server:
        page = Finished(server, scan(), method="skew=1|scale=2|otsu", text="txt,alto,hocr,md")
        searched = page.get("report").json()
        first, second, third = words_of(searched["reading"])[:3]
        wanted = [{"box": second["box"], "text": "Zürich&Co"}, {"box": third["box"], "text": ""}]
        report = page.put("text", corrections=wanted)
        assert page.put("text", corrections=wanted) == report
        assert [(w["text"], w["box"]) for w in page.words() if w.get("corrected")] == [
            ("Zürich&Co", second["box"])
        ]
        assert [each["was"] for each in report["edits"]["corrections"]] == [second["text"], third["text"]]
        assert (report["recipe"], report["override"]) == (searched["recipe"], None)
        right = truth().replace(f"{second['text']} {third['text']}", "Zürich&Co", 1).split()

        page.put("override", weight=1, turn=90, corners=[(20, 20), (880, 20), (880, 230), (20, 230)])
        server.stop()
        server.start()
        next(tmp_path.rglob("overrides/1.3/report.json")).write_text("{")
        assert [word["text"] for word in page.words()] == right
        page.delete("override")
        assert text_in_pdf(page.result("pdf"))[0].split() == right
        with zipfile.ZipFile(io.BytesIO(page.result("zip"))) as archive:
            assert archive.read("1.txt").decode().split() == right
            assert "Zürich" in archive.read("1.md").decode()
            assert "Zürich&amp;Co" in archive.read("1.hocr").decode()
            place = 'HPOS="{}" VPOS="{}" WIDTH="{}" HEIGHT="{}"'.format(*second["box"])
            assert f'{place} CONTENT="Zürich&amp;Co" WC="1.00" CS="true"' in archive.read("1.xml").decode()

        page.delete("text", box=in_query(second["box"]))
        assert page.words()[:2] == [first, second] and third not in page.words()
        assert page.delete("text") == searched
        assert server.http.get(f"{page.job}/pages").json()["pages"][0]["overridden"] is False


def test_corrections_that_arrive_together_are_all_kept_and_are_offered_elsewhere(server):
    page = Finished(server, scan(), scan(), text="txt")
    words = page.words()[:3]
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda word: page.put("text", corrections=[{"box": word["box"], "text": "x"}]), words))
    assert page.get("text").text.startswith("x x x ")

    was = words[0]["text"]
    [match] = page.get("matches", was=f"({was},", text="(Ulm,").json()["matches"]
    assert (match["number"], match["box"], match["was"], match["text"]) == (2, words[0]["box"], was, "Ulm")


@pytest.mark.parametrize(
    ("route", "body", "cause"),
    [
        ("text", {"corrections": [{"box": [5000, 0, 9, 9], "text": "a"}]}, "outside the page"),
        ("text", {"corrections": [{"box": [0, 0, 9, 9], "text": "a\0"}]}, "control character"),
        ("text", {"corrections": [{"box": [0, 0, 9, 9], "text": "a", "was": "b"}]}, "look again"),
        ("override", {"erase": [[0, 0, -9, 9]]}, "erase"),
        ("override", {"lang": "xyz"}, "xyz"),
        ("override", {"lang": "auto"}, "name the page's language"),
        ("override", {"trial": 99}, "trial"),
        ("override", {"other_corners": [(0, 0), (9, 0), (9, 9), (0, 9)]}, "not split"),
    ],
)
def test_a_senseless_edit_is_refused_and_changes_nothing(server, box_job, route, body, cause):
    answer = server.http.put(f"/v1/jobs/{box_job}/pages/1/{route}", json=body)
    assert (answer.status_code, cause in answer.json()["detail"]) == (422, True)
    assert server.http.get(f"/v1/jobs/{box_job}/pages").json()["pages"][0]["overridden"] is False


def shown_in_pdf(pdf, size):
    drawn = subprocess.check_output(["pdftoppm", "-gray", "-png", "-r", "300"], input=pdf)
    return np.asarray(Image.open(io.BytesIO(drawn)).convert("L").resize(size))


@pytest.mark.parametrize("options", [{"pdf_image": "original"}, {"pdf_image": "mixed"}, {"tone": "colour"}])
def test_an_erased_box_leaves_every_image_and_every_text(server, options):
    pixels = np.dstack([text_page(lines=3)[0]] * 3)
    pixels[95:135, 720:860] = (200, 0, 0)
    Image.fromarray(pixels).save(file := io.BytesIO(), "JPEG", quality=95, dpi=(300, 300))
    page = Finished(server, file.getvalue(), text="txt", **options)
    searched, box = page.get("report").json(), [30, 90, 850, 50]
    top, _, bottom = truth().splitlines()

    report = page.put("override", erase=[box])
    assert (report["lost"], report["flags"]) == ([], searched["flags"])
    image, pdf = page.get("image", format="png").content, page.result("pdf")
    assert page.get("text").text.split() == text_in_pdf(pdf)[0].split() == f"{top} {bottom}".split()
    for shown in (np.asarray(Image.open(io.BytesIO(image)).convert("L")), shown_in_pdf(pdf, (900, 243))):
        assert shown[96:134, 36:874].min() > 240 and shown[:90].min() < 100
    by_plan = Finished(server, file.getvalue(), method=report["recipe"])
    assert np.array_equal(ink(by_plan.get("image").content), ink(image))
    assert page.put("override", erase=[]) == searched


def test_nothing_of_an_erased_box_is_in_any_file_of_a_package(server):
    pixels = np.pad(text_page(lines=3)[0], ((0, 120), (0, 0)), "edge")
    code = np.asarray(zxingcpp.create_barcode("case-4711", zxingcpp.BarcodeFormat.QRCode).to_image(scale=3))
    pixels[250 : 250 + len(code), 40 : 40 + len(code)] = code
    page = Finished(server, png(pixels), text="txt,md,alto,hocr", mets="true")
    assert page.get("report").json()["barcodes"][0]["text"] == "case-4711"
    first, *others = (word for word in page.words() if truth().count(word["text"]) == 1)
    longest = max(others, key=lambda word: len(word["text"]))
    x, y, w, h = longest["box"]
    page.put("text", corrections=[{"box": first["box"], "text": "Quenby"}])

    boxes = [first["box"], [x + w - w // 3, y - 4, w // 3 + 4, h + 8], [30, 240, 120, 120]]
    report = page.put("override", erase=boxes)
    by_plan = Finished(server, png(pixels), method=report["recipe"], text="txt", mets="true")
    for job, secrets in ((page, ["Quenby"]), (by_plan, [])):
        with zipfile.ZipFile(io.BytesIO(job.result("zip"))) as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
        for secret in (*secrets, "case-4711", first["text"], longest["text"]):
            assert [name for name, content in files.items() if secret.encode() in content] == [], secret
        [master] = (name for name in files if name.startswith("masters/"))
        assert master.encode() in files["1.mets.xml"] and b"erased" in files["missing-pages.log"]
        assert ink(files[master]).any()
        assert not any(ink(files[master])[Box(*box).slices].any() for box in boxes)
        proof = Image.open(io.BytesIO(job.get("proof").content))
        assert zxingcpp.read_barcodes(proof) == []
    assert longest["text"][:2] in page.get("text").text
    assert page.put("override", erase=[])["barcodes"][0]["text"] == "case-4711"


def test_a_downloaded_pdf_names_what_it_lacks_of_the_upload(server, visit):
    drawn = commented()
    drawn.pdf.attachments["notes.txt"] = b"minutes"
    job = server.ended(server.submit(("notes.pdf", drawn.content()), method="otsu"))
    for route in ("result", "pages/1/image"):
        answer = server.http.get(f"{job['links']['self']}/{route}?format=pdf")
        assert answer.headers["Inkwise-PDF-Changes"] == "left out of the source: attachments"
    tab = visit(server.url, f"jobs/{job['id']}")
    tab.get_by_role("button", name="Searchable PDF").click()
    expect(tab.get_by_role("alert")).to_contain_text("notes.pdf: left out of the source: attachments")


def test_boxes_and_the_language_stay_through_other_choices_and_are_undone_singly(server):
    pixels = text_page(lines=3)[0]
    pixels[40:200, 780:880] = 180
    page = Finished(server, png(pixels), text="txt")
    searched, picture = page.get("report").json(), [780, 40, 100, 160]
    first, *others = page.words()
    page.put("override", erase=[first["box"]], pictures=[picture], lang="deu")

    report = page.put("override", weight=1, turn=180)
    assert (report["lang"], report["pictures"], "has_picture" in report["flags"]) == (
        "deu",
        [[20, 43, 100, 160]],
        True,
    )
    assert 0.1 < ink(page.get("image").content)[43:203, 20:120].mean() < 0.35
    assert len(page.words()) == len(others)
    assert 'LANG="de"' in page.get("text", format="alto").text

    report = page.put("override", erase=[])
    assert (len(page.words()), report["lang"], report["pictures"]) == (len(others) + 1, "deu", [picture])
    report = page.put("override", lang="")
    assert (report["lang"], report["pictures"]) == ("eng", [picture])
    assert page.put("override", pictures=[]) == searched


def test_both_parts_of_a_split_scan_change_in_one_step_or_not_at_all(server, monkeypatch):
    page = Finished(server, png(spread()[0]), split="auto")

    def reports():
        return [page.get("report", part=part).json() for part in "ab"]

    searched = reports()
    left, right = (np.array(report["geometry"]["outline"]) for report in searched)
    left[1:3, 0] += 12
    right[[0, 3], 0] += 12
    moved = {"corners": left.tolist(), "other_corners": right.tolist()}
    assert page.ask("PUT", "override", moved | {"other_corners": right[::-1].tolist()}, part="a").is_error
    assert reports() == searched
    page.ask("PUT", "override", moved, part="a").raise_for_status()
    after = reports()
    assert [report["geometry"]["outline"] for report in after] == list(moved.values())

    stored = JobPage(StoredJob(next(server.data.rglob(page.job.rpartition("/")[2]))), 1, "a")
    results = stored.result(), stored.other_part().result()
    page.delete("override", part="b")
    assert reports() == searched

    publish = ResultFolder.publish
    monkeypatch.setattr(ResultFolder, "publish", lambda draft, to: publish(draft, to) and 1 / 0)
    with pytest.raises(ZeroDivisionError):  # as if killed between the two parts
        stored.set_override(*results)
    assert reports() == after
