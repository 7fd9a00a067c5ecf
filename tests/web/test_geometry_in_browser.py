import numpy as np
from playwright.sync_api import expect

from tests.drawn_pages import tesseract_text, word_f1
from tests.geometry.masters import CORNERS, bed, laid, leaf, open_book, spread
from tests.web.gestures import (
    assert_fits,
    brightness,
    download,
    drag,
    heading,
    ink_shown,
    pick,
    press,
    wait_for_pictures,
)
from tests.web.samples import png, text_in_pdf

PLAIN = "sauvola:w=41,k=0.3"


def on_screen(tab, point):
    """Where the crop editor shows a point of the scan."""
    script = "(image, [x, y]) => new DOMPoint(x, y).matrixTransform(image.getScreenCTM()).toJSON()"
    place = tab.locator(".crop-editor image[href]").evaluate(script, list(point))
    return place["x"], place["y"]


def drag_on_scan(tab, start, end):
    tab.locator(".crop-editor .frame").scroll_into_view_if_needed()
    drag(tab, on_screen(tab, start), on_screen(tab, end))


def outline_of(server, job, **part):
    return np.array(
        server.http.get(f"/v1/jobs/{job}/pages/1/report", params=part).json()["geometry"]["outline"]
    )


def assert_scan_lies_under_result(tab):
    wait_for_pictures(tab)
    sides = []
    for place in ("0", "100"):
        tab.get_by_label("Before and after").fill(place)
        sides.append(brightness(tab.locator(".paper").screenshot())[50:-40, 50:-50] < 140)
    result, scan = sides
    assert (result & scan).sum() > 0.7 * max(result.sum(), scan.sum())


def test_an_operator_drags_the_corners_turns_the_page_and_accepts(server, visit):
    page, text = leaf(lines=5)
    photograph, _ = laid(
        np.ascontiguousarray(np.rot90(page, 2)), bed("black"), corners := np.array(CORNERS) * (1, 0.5)
    )
    job = server.ended(server.submit(("desk.png", png(photograph[:450])), method=PLAIN))["id"]
    tab = visit(server.url, f"jobs/{job}/pages/1")
    press(tab, "Crop")
    tab.keyboard.type("tt")
    for start, end in zip([(0, 0), (1100, 0), (1100, 450), (0, 450)], corners, strict=True):
        drag_on_scan(tab, start, end)
    expect(tab.get_by_text("Preview, not saved")).to_contain_text("turned over, cropped")
    tab.get_by_role("button", name="Top left corner").press("ArrowLeft")  # moves the corner, not the page
    press(tab, "Preview")
    previewed = ink_shown(tab)
    assert_scan_lies_under_result(tab)
    tab.keyboard.press("a")

    expect(tab.get_by_text("In use:")).to_contain_text("turned over, cropped")
    assert np.allclose(outline_of(server, job), corners, atol=6)
    upright = ink_shown(tab)
    assert np.array_equal(upright, previewed)
    assert word_f1(tesseract_text(np.uint8(~upright) * 255), text) > 90
    assert_scan_lies_under_result(tab)
    tab.keyboard.type("dd")
    darker = ink_shown(tab)
    assert (darker.shape, darker.sum() > upright.sum()) == (upright.shape, True)
    press(tab, "Undo override")
    expect(tab.get_by_text("1100 × 450 pixels")).to_be_visible()


def test_a_spread_is_split_from_the_form_and_its_gutter_moves_both_parts(server, visit, screen):
    scan, texts = spread()
    tab = visit(server.url, **screen)
    pick(tab, "spread.png", png(scan))
    tab.get_by_label("Split spreads").select_option("Auto")
    tab.get_by_text("More options").click()
    tab.get_by_label("Method").fill(PLAIN)
    press(tab, "Start")
    expect(tab.locator(".caption b")).to_have_text(["1a", "1b"])
    job = tab.url.rpartition("/")[2]
    before = [outline_of(server, job, part=part) for part in "ab"]

    tab.goto(f"{tab.url}/pages/1")
    expect(heading(tab)).to_contain_text("Page 1a of 1")
    tab.keyboard.press("o")
    expect(tab.locator(".crop-editor .other")).to_be_visible()
    drag_on_scan(tab, (520, 350), (565, 420))  # it takes no notice of up and down
    tab.keyboard.press("Escape")
    expect(tab.get_by_text("Not saved: a crop")).to_be_visible()
    tab.go_back()
    expect(tab.get_by_text("Preview, not saved")).to_contain_text("cropped")
    tab.keyboard.type("ac")
    tab.keyboard.press("Shift+ArrowRight")
    expect(heading(tab)).to_contain_text("Page 1b of 1")
    expect(tab.get_by_text("In use:")).to_contain_text("cropped")
    left, right = (outline_of(server, job, part=part) - old for part, old in zip("ab", before, strict=True))
    assert np.allclose(left, [(0, 0), (45, 0), (45, 0), (0, 0)], atol=3)
    assert np.allclose(right, [(45, 0), (0, 0), (0, 0), (45, 0)], atol=3)
    assert_fits(tab)
    assert_scan_lies_under_result(tab)
    stored = ink_shown(tab)
    tab.keyboard.type("dd")
    assert ink_shown(tab).sum() > stored.sum()
    press(tab, "Undo override")
    expect(tab.get_by_text("Set by an operator")).to_have_count(0)

    tab.keyboard.press("Escape")
    expect(tab.locator(".tile:has(.stamp) .caption b")).to_have_text(["1a"])
    expect(tab.get_by_text("Set by an operator")).to_have_count(0)
    pages = text_in_pdf(download(tab, "Searchable PDF")[1])
    assert min(word_f1(*pair) for pair in zip(pages, texts, strict=True)) > 90


def test_a_flattened_page_in_colour_lies_over_its_scan_also_when_turned(server, visit):
    tab = visit(server.url)
    pick(tab, "book.png", png(open_book()))
    for label, choice in {"Split spreads": "Auto", "Crop to": "Page", "Tone": "Colour"}.items():
        tab.get_by_label(label).select_option(choice)
    tab.get_by_label("Flatten curved pages").check()
    tab.get_by_text("More options").click()
    tab.get_by_label("Method").fill(PLAIN)
    press(tab, "Start")
    expect(tab.locator(".tile img[src]")).to_have_count(2)
    report = f"/v1/jobs/{tab.url.rpartition('/')[2]}/pages/1/report?part=a"
    tab.goto(f"{tab.url}/pages/1")
    assert_scan_lies_under_result(tab)
    press(tab, "Turn")
    tab.keyboard.press("a")
    expect(tab.get_by_text("In use:")).to_contain_text("turned right")
    assert_scan_lies_under_result(tab)
    assert all(
        step in server.http.get(report).json()["recipe"] for step in ("dewarp=", "turn=90", "tone=colour")
    )
