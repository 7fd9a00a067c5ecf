import re

import numpy as np
import pytest
from playwright.sync_api import expect

from inkwise.render.syntax import parse_plan
from tests.drawn_pages import tesseract_text, text_page, word_f1
from tests.engine.test_released_plans import PLANS
from tests.web.gestures import brightness, ink_shown, press, wait_for_pictures
from tests.web.samples import png, truth


def test_the_keyboard_alone_gets_through_the_flagged_pages(server, box_job, visit):
    tab = visit(server.url, f"jobs/{box_job}")
    heading = tab.get_by_role("heading", level=1)
    expect(tab.locator(".tile")).to_have_count(4)
    for key, number in [
        ("ArrowRight", 3),
        ("ArrowRight", 2),
        ("ArrowLeft", 3),
        ("Shift+ArrowRight", 4),
        ("ArrowRight", 3),
        ("ArrowRight", 2),
    ]:
        tab.keyboard.press(key)
        expect(heading).to_contain_text(f"Page {number} of 4")
    tab.keyboard.press("ArrowRight")
    expect(tab.get_by_text("There is no further flagged page")).to_be_visible()

    searched = ink_shown(tab)
    tab.keyboard.type("ddd")
    assert ink_shown(tab).sum() > searched.sum()
    tab.get_by_label("Lighter or darker").focus()
    tab.keyboard.press("ArrowLeft")  # the slider's, now
    expect(tab.get_by_text("Preview, not saved")).to_contain_text("2 darker")
    tab.keyboard.press("Tab")
    expect(tab.get_by_role("button", name="Accept")).to_be_focused()

    tab.keyboard.press("Escape")
    expect(tab.get_by_role("link", name="2.png")).to_be_focused()
    tab.keyboard.press("Enter")
    expect(tab.get_by_text("Preview, not saved")).to_contain_text("2 darker")
    press(tab, "Discard")
    expect(tab.get_by_text("In use:")).to_contain_text("normal weight")


def test_the_divider_parts_scan_from_result_at_any_zoom(server, box_job, visit):
    tab = visit(server.url, f"jobs/{box_job}/pages/1")
    wait_for_pictures(tab)
    paper, frame = tab.locator(".paper"), tab.locator(".frame").bounding_box()
    fitted = paper.bounding_box()["width"]
    tab.keyboard.type("++++")
    assert paper.bounding_box()["width"] == pytest.approx(fitted * 1.5**4, rel=0.01)

    tab.locator(".divider").hover()
    tab.mouse.down()
    tab.mouse.move(frame["x"] + frame["width"] / 4, frame["y"] + 100)
    tab.mouse.up()
    expect(tab.get_by_label("Before and after")).to_have_value("25")
    paper_tone = brightness(tab.locator(".frame").screenshot())[100:-100].max(axis=0)
    quarter = len(paper_tone) // 4
    assert paper_tone[10 : quarter - 20].max() < 250
    assert paper_tone[quarter + 20 : -20].min() == 255

    tab.keyboard.press("0")
    assert paper.bounding_box()["width"] == pytest.approx(fitted)


def test_the_text_marks_a_smudged_word_and_finds_it(server, visit):
    pixels, _ = text_page(lines=3)
    pixels[102:126, 200:330] = pixels[102:126, 200:330][::-1]  # a few words upside down
    job = server.ended(server.submit(("smudged.png", png(pixels)), method="otsu"))["id"]
    tab = visit(server.url, f"jobs/{job}/pages/1")
    assert word_f1(tab.locator(".read-text").inner_text(), truth()) > 75
    assert 0 < tab.locator("mark").count() < 8
    tab.locator("mark").first.click()
    outline = tab.locator(".pointed rect")
    expect(outline).to_be_in_viewport()
    assert 85 < int(outline.get_attribute("y")) < 126
    word, divider = outline.bounding_box(), tab.locator(".divider").bounding_box()
    assert divider["x"] + divider["width"] < word["x"]


def test_a_sideways_page_is_read_upright_and_can_be_turned(server, visit):
    job = server.ended(server.submit(("sideways.png", png(np.rot90(text_page(lines=3)[0]))), text="txt"))[
        "id"
    ]
    tab = visit(server.url, f"jobs/{job}/pages/1")
    sideways = ink_shown(tab)
    tab.locator(".read-text span", has_text=re.compile(r"^\w{7,}$")).first.click()
    assert tab.locator(".pointed rect").bounding_box()["width"] == pytest.approx(48, abs=3)
    tab.keyboard.press("Escape")
    press(tab, "Sample lines")
    assert word_f1(tesseract_text(brightness(tab.locator(".strips").screenshot())), truth()) > 50

    tab.keyboard.press("t")
    expect(tab.get_by_text("Preview, not saved")).to_contain_text("turned right")
    wait_for_pictures(tab)
    assert word_f1(tesseract_text(brightness(tab.locator(".paper").screenshot())), truth()) > 80
    tab.keyboard.press("a")
    expect(tab.get_by_text("In use:")).to_contain_text("turned right")
    upright = ink_shown(tab)
    assert upright.shape == sideways.shape[::-1]
    assert (upright != np.rot90(sideways, -1)).mean() < 0.005
    assert word_f1(tesseract_text(brightness(tab.locator(".paper").screenshot())), truth()) > 80
    assert word_f1(tesseract_text(brightness(tab.locator(".strips").screenshot())), truth()) > 50


def test_the_page_knows_every_step_of_a_plan(server, visit):
    plans = [case.values[2] for case in PLANS]
    understood = visit(server.url).evaluate(
        """async (plans) => {
            const { methodOf, recipeOf } = await import("./static/state/recipes.js");
            return plans.map((plan) => [methodOf(plan), recipeOf(plan)]);
        }""",
        plans,
    )
    for plan, (method, recipe) in zip(plans, understood, strict=True):
        base = parse_plan(plan).base
        assert (method, parse_plan(recipe).base) == (base.method.name, base.for_any_page().but(weight=0))


def test_the_sample_lines_are_outlined_and_cut_out(server, box_job, visit):
    tab = visit(server.url, f"jobs/{box_job}/pages/1")
    ink_shown(tab)
    outlines = tab.locator(".sample-lines rect").filter(visible=True)
    expect(outlines).to_have_count(0)
    press(tab, "Sample lines")
    tab.get_by_label("Outline sample lines").check()
    expect(outlines).to_have_count(2)
    assert 0.03 < (brightness(tab.locator(".strips canvas").first.screenshot()) < 160).mean() < 0.5


@pytest.mark.parametrize(("scheme", "darkest", "lightest"), [("dark", 0, 50), ("light", 220, 255)])
def test_every_view_fits_a_phone_in_either_colour_scheme(server, box_job, visit, scheme, darkest, lightest):
    tab = visit(server.url, viewport={"width": 320, "height": 640}, color_scheme=scheme)

    def assert_fits(selector):
        expect(tab.locator(selector).first).to_be_visible()
        assert tab.evaluate("document.documentElement.scrollWidth") == 320
        assert darkest <= np.median(brightness(tab.screenshot())[:, :4]) <= lightest

    assert_fits(".jobs a")
    tab.goto(f"{server.url}/#/jobs/{box_job}")
    assert_fits(".tile img[src]")
    tab.goto(f"{server.url}/#/jobs/{box_job}/pages/4")
    assert_fits(".read-text")
    press(tab, "Trials")
    assert_fits(".cell")
