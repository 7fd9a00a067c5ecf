import io
import zipfile

import numpy as np
from playwright.sync_api import expect

from inkwise.model.flags import FLAG_MEANINGS
from tests.drawn_pages import word_f1
from tests.web.gestures import download, drop, heading, ink_shown, pick, press
from tests.web.samples import KEY, TAG_NAME, ink, ink_in_pdf, scan, text_in_pdf, truth


def test_a_dropped_folder_becomes_a_searchable_pdf_in_natural_order(server, visit, tmp_path):
    box = tmp_path / "Minutes 12.1998"
    box.mkdir()
    for name, content in {
        "p10.png": scan(10),
        "p2.png": scan(2),
        "._p2.png": b"x",
        "Thumbs.db": b"x",
    }.items():
        (box / name).write_bytes(content)
    tab = visit(server.url)
    drop(tab, box)
    expect(tab.locator(".picked")).to_contain_text("left out: 2 files")
    tab.get_by_label("Also contains").select_option(label="German (deu)")
    press(tab, "Start")

    name, pdf = download(tab, "Searchable PDF")
    assert name == "Minutes 12.1998.pdf"
    first, second = text_in_pdf(pdf)
    assert min(word_f1(first, truth(2)), word_f1(second, truth(10))) > 90
    expect(tab.locator(".tile img[src]")).to_have_count(2)
    assert server.http.get(f"/v1{tab.url.partition('#')[2]}/pages/1/report").json()["lang"] == "eng+deu"


def test_a_title_names_the_downloads_and_a_refused_file_never_does(server, visit, screen):
    tab = visit(server.url, **screen)
    expect(tab.get_by_text("Drop scans")).to_be_visible()
    for title, wanted in (("Minutes 1/2", "Minutes 1_2"), ("", "b")):
        pick(tab, "a notes.png", b"no picture")
        pick(tab, "b.png", scan())
        expect(tab.locator(".files li")).to_have_count(2)
        if title:
            tab.get_by_label("Title").fill(title)
            tab.get_by_text("More options").click()
            tab.get_by_label("Method").fill("otsu")
        press(tab, "Start")
        assert download(tab, "TIFF")[0] == f"{wanted} (incomplete).tif"
        expect(heading(tab)).to_have_text(title or "b.png")
        answer = server.http.get(f"/v1{tab.url.partition('#')[2]}/result")
        assert answer.headers["Content-Disposition"] == f'attachment; filename="{wanted}.zip"'
        tab.get_by_role("link", name="Inkwise").click()


def test_the_key_is_asked_for_until_it_is_right(server, box_job, visit):
    tab = visit(server.url, f"jobs/{box_job}", key=None)
    field = tab.get_by_label("API key")
    expect(field).to_be_focused()
    field.fill("wrong")
    field.press("Enter")
    expect(tab.get_by_text("That key was not accepted")).to_be_visible()
    tab.keyboard.press("Escape")
    field.fill(f" {KEY} ")
    field.press("Enter")
    expect(tab.locator(".tile img[src]")).to_have_count(3)
    tab.reload()
    expect(tab.locator(".tile")).to_have_count(4)
    press(tab, "Forget my key")
    expect(field).to_be_visible()


def test_the_sheet_puts_trouble_first_in_plain_words(server, box_job, visit):
    tab = visit(server.url, f"jobs/{box_job}")
    numbers = tab.locator(".caption b")
    expect(numbers).to_have_count(4)
    assert numbers.all_inner_texts()[:2] == ["3", "2"]
    expect(tab.locator(".tile").nth(0)).to_contain_text("cut short")
    expect(tab.locator(".tile").nth(1)).to_contain_text(FLAG_MEANINGS["rotated"])
    expect(tab.locator(".tile", has_text="1.png")).to_contain_text(FLAG_MEANINGS["dpi_assumed"])
    press(tab, "Flagged only")
    expect(numbers).to_have_text(["3", "2"])
    press(tab, "Page order")
    expect(numbers).to_have_text(["1", "2", "3", "4"])
    name, pdf = download(tab, "Searchable PDF")
    assert (name, len(text_in_pdf(pdf))) == ("1 (incomplete).pdf", 3)


def test_a_file_named_like_a_tag_stays_text(server, box_job, visit):
    tab = visit(server.url, f"jobs/{box_job}")
    tab.get_by_role("link", name=TAG_NAME).click()
    expect(tab.get_by_role("heading", level=1)).to_have_text(f"Page 4 of 4 {TAG_NAME}")
    expect(tab).to_have_title(f"{TAG_NAME} · Inkwise")
    assert tab.locator("img[src=x]").count() == 0


def test_what_was_previewed_is_what_every_download_holds(server, visit):
    job = server.ended(server.submit(("page.png", scan())))["id"]
    tab = visit(server.url, f"jobs/{job}/pages/1")
    searched = ink_shown(tab)
    press(tab, "Trials")
    expect(tab.locator(".score-map td .cell")).to_have_count(4)
    tab.get_by_role("radio", name="sauvola:w=40,k=0.6").check()
    tab.get_by_label("Lighter or darker").fill("-2")
    previewed = ink_shown(tab)
    assert 0 < previewed.sum() < searched.sum()
    press(tab, "Discard")
    assert np.array_equal(ink_shown(tab), searched)

    tab.get_by_role("radio", name="sauvola:w=40,k=0.6").check()
    tab.get_by_label("Lighter or darker").fill("-2")
    press(tab, "Accept")
    expect(tab.get_by_text("Set by an operator")).to_be_visible()
    tab.reload()
    expect(tab.get_by_label("Lighter or darker")).to_have_value("-2")
    tab.get_by_role("link", name="All pages").click()
    expect(tab.locator(".tile")).to_contain_text("Set by an operator")
    assert np.array_equal(ink_in_pdf(download(tab, "Searchable PDF")[1]), previewed)
    assert np.array_equal(ink(download(tab, "TIFF")[1]), previewed)
    with zipfile.ZipFile(io.BytesIO(download(tab, "Everything as ZIP")[1])) as archive:
        assert np.array_equal(ink(archive.read("page.tif")), previewed)

    tab.locator(".tile a").click()
    press(tab, "Undo override")
    expect(tab.get_by_text("Set by an operator")).to_have_count(0)
    assert np.array_equal(ink_shown(tab), searched)
