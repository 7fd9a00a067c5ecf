"""Correcting words, drawing boxes and setting the language, at a desktop's and a phone's width."""

import numpy as np
import pytest
from playwright.sync_api import expect

from inkwise.model.report import BinarizedPage, Trial
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage
from inkwise_workers.store.records import PageOutcome
from tests.drawn_pages import tesseract_text
from tests.web.gestures import (
    HeldRequests,
    assert_fits,
    brightness,
    draw_box,
    ink_shown,
    is_warned_on_leaving,
    press,
    refuse,
    wait_until_saved,
)
from tests.web.samples import text_in_pdf, truth


@pytest.fixture
def amend(server):
    """Changes what a page's stored report says, so that no test depends on how an engine misreads."""

    def amended(job, number, change):
        page = JobPage(StoredJob(next(server.data.rglob(job))), number)
        image, report = page.result()
        report = report.model_copy(update=change(report))
        page.searched.fill(PageOutcome.of(report), BinarizedPage(image, report))

    return amended


def misread(*texts):
    """The first words of the page become these, and doubtful. Each has the right one as an alternative."""

    def change(report):
        first, *others = report.reading.lines
        wrong = [
            word.model_copy(update={"text": text, "confidence": 0.3, "alternatives": (word.text,)})
            for word, text in zip(first.words, texts, strict=False)
        ]
        first = first.model_copy(update={"words": (*wrong, *first.words[len(wrong) :])})
        return {"reading": report.reading.model_copy(update={"lines": (first, *others)})}

    return change


def test_doubtful_words_are_stepped_through_and_corrected_here_and_elsewhere(
    server, fresh_job, amend, visit, screen
):
    job = fresh_job()
    amend(job, 1, misread("teh", "xx", "junk", "fine"))
    amend(job, 2, misread("(teh)"))
    one, two = truth(1).split(), truth(2).split()
    tab = visit(server.url, f"jobs/{job}/pages/1", **screen)
    field = tab.get_by_label("The right word")
    press(tab, "Correct")
    expect(field).to_have_value("teh")
    crop = tab.get_by_role("img", name="The word on the scan")
    expect(crop).not_to_have_attribute("width", "0")
    expect(crop).to_be_in_viewport()
    assert one[0] in tesseract_text(brightness(crop.screenshot()))
    assert_fits(tab)

    tab.keyboard.type("dark\n")  # every letter of it is a shortcut
    tab.keyboard.press("ArrowDown")
    expect(field).to_have_value(one[1])
    for key in ("Enter", "Backspace", "Enter", "Enter"):
        tab.keyboard.press(key)
    expect(tab.locator(".corrector")).to_contain_text("None doubtful")
    tab.keyboard.type("ta")  # with no word left, it is still no shortcut
    expect(tab.get_by_text("“teh” was also read in 1 other place")).to_be_visible()
    press(tab, "Make it “dark” there too")
    wait_until_saved(tab)
    press(tab, "Stop correcting")

    draw_box(tab, "Add word", (400, 200, 90, 30))
    tab.keyboard.type("Finis\n")
    expect(tab.locator(".read-text ins")).to_have_text(["dark", one[1], "fine", "Finis"])
    first, second = text_in_pdf(server.http.get(f"/v1/jobs/{job}/result?format=pdf").content)
    assert first.split() == ["dark", one[1], "fine", *one[4:], "Finis"]
    assert second.split() == ["(dark)", *two[1:]]
    assert server.http.get(f"/v1/jobs/{job}/pages/1/report").json()["override"] is None

    press(tab, "Changes")
    press(tab, "Undo: Deleted “junk”")
    expect(tab.locator(".changes li")).to_have_count(4)
    assert server.http.get(f"/v1/jobs/{job}/pages/1/text").text.startswith(f"dark {one[1]} junk fine")


def test_a_typed_word_is_kept_on_leaving_and_when_its_save_fails(server, fresh_job, amend, visit):
    job = fresh_job()
    amend(job, 1, misread("teh"))
    tab = visit(server.url, f"jobs/{job}/pages/1")
    ink_shown(tab)
    tab.keyboard.type("wthe")
    tab.get_by_role("link", name="Next page").click()
    tab.get_by_role("link", name="Unsaved work on 1 page").click()
    saves = HeldRequests(tab, "**/text")
    press(tab, "Correct")
    expect(tab.get_by_label("The right word")).to_have_value("the")
    tab.keyboard.press("Enter")
    refuse(saves.next(), "the disk is full")
    expect(tab.locator(".notice.failure")).to_contain_text("Saving the text failed")
    assert is_warned_on_leaving(tab)
    tab.keyboard.press("PageDown")
    tab.keyboard.press("Enter")
    saves.next().continue_()
    expect(tab.locator(".read-text ins")).to_have_text(["the"])
    wait_until_saved(tab)
    assert not is_warned_on_leaving(tab)


def test_boxes_are_drawn_the_language_is_set_and_each_is_undone_singly(server, fresh_job, visit, screen):
    job = fresh_job(1)
    tab = visit(server.url, f"jobs/{job}/pages/1", **screen)
    searched = ink_shown(tab)

    draw_box(tab, "Erase", (20, 90, 860, 50))
    draw_box(tab, "Picture", (20, 36, 400, 50))
    tab.get_by_text("Read as English").click()
    tab.get_by_label("Also contains").select_option("deu")
    assert_fits(tab)
    press(tab, "Read again")
    wait_until_saved(tab)
    expect(tab.locator("summary")).to_contain_text("and German")
    expect(tab.locator(".read-text p")).to_have_count(2)
    edited = ink_shown(tab)
    assert not edited[95:135].any() and (edited[40:82, :410] != searched[40:82, :410]).any()
    assert np.array_equal(edited[145:], searched[145:])

    press(tab, "Changes")
    press(tab, "Undo: Erased box 1")
    expect(tab.locator(".changes li")).to_have_count(2)
    assert np.array_equal(ink_shown(tab)[90:], searched[90:])
    press(tab, "Undo: Read as English (eng) and German (deu)")
    expect(tab.locator(".changes li")).to_have_count(1)
    press(tab, "Undo: Picture 1")
    expect(tab.get_by_text("Set by an operator")).to_have_count(0)
    assert np.array_equal(ink_shown(tab), searched)


def test_every_trial_can_be_picked(server, fresh_job, amend, visit, screen):
    job = fresh_job(1)
    recipes = ["otsu", "otsu;@mend:0,0,450,100=level:t=60", "otsu;@mark:450,0,450,100=level:t=220"]
    trials = [Trial(recipe=recipe, score=0.9, stage="page") for recipe in recipes]
    amend(job, 1, lambda _: {"trials": tuple(trials)})
    tab = visit(server.url, f"jobs/{job}/pages/1", **screen)
    shown = [ink_shown(tab)]
    press(tab, "Trials")
    for recipe in recipes[1:]:
        tab.get_by_role("radio", name=recipe).check()
        shown.append(ink_shown(tab))
    assert shown[1].sum() < shown[0].sum() < shown[2].sum()
    press(tab, "Accept")
    expect(tab.get_by_role("radio", name="in use")).to_have_accessible_name(f"{recipes[2]}: 90%, in use")
    assert np.array_equal(ink_shown(tab), shown[2])
    tab.get_by_role("radio").first.check()
    assert np.array_equal(ink_shown(tab), shown[0])
