"""An operator who is quicker than the server, and a server that fails or goes away."""

import numpy as np
from playwright.sync_api import expect

from benchmarks.live_service import Server
from tests.web.gestures import (
    HeldRequests,
    assert_fits,
    heading,
    ink_shown,
    is_warned_on_leaving,
    press,
    refuse,
)
from tests.web.samples import ink, mixed_box, scan


def report_of(server, job, number):
    return server.http.get(f"/v1/jobs/{job}/pages/{number}/report").json()


def test_a_preview_stays_with_its_page_and_what_it_shows_is_what_is_saved(server, visit, screen):
    files = [("1.png", scan(1)), ("2.png", scan(2))]
    job = server.ended(server.submit(*files, method="dither"))["id"]  # whose dots change with a turn
    tab = visit(server.url, f"jobs/{job}/pages/1", **screen)
    searched = ink_shown(tab)
    press(tab, "Turn")
    turned = ink_shown(tab)
    assert turned.shape == searched.shape[::-1] and (turned != np.rot90(searched, -1)).any()
    tab.get_by_role("link", name="Next page").click()
    expect(tab.locator(".notice")).to_contain_text("Page 1 still has a preview to be saved")
    assert is_warned_on_leaving(tab)
    tab.get_by_role("link", name="All pages").click()
    expect(tab.locator(".tile", has_text="1.png")).to_contain_text("Not saved: a preview")
    assert_fits(tab)

    tab.get_by_role("link", name="Unsaved work on 1 page").click()
    press(tab, "Accept")
    expect(tab.get_by_text("In use:")).to_contain_text("turned right")
    assert np.array_equal(ink(server.http.get(f"/v1/jobs/{job}/pages/1/image").content), turned)
    assert not is_warned_on_leaving(tab)


def test_a_save_that_ends_after_moving_on_reaches_the_sheet(server, fresh_job, visit):
    job = fresh_job()
    tab = visit(server.url, f"jobs/{job}/pages/1")
    saves = HeldRequests(tab, "**/override")
    ink_shown(tab)
    tab.keyboard.type("da")
    tab.keyboard.press("ArrowRight")
    expect(heading(tab)).to_contain_text("Page 2")
    tab.keyboard.press("Escape")
    score = tab.locator(".tile", has_text="1.png").locator(".score")
    expect(score).to_have_text("Saving…")
    assert is_warned_on_leaving(tab)

    saves.next().continue_()
    expect(tab.locator(".tile", has_text="1.png")).to_contain_text("Set by an operator")
    expect(score).to_have_text(f"{report_of(server, job, 1)['score']:.0%}")
    assert not is_warned_on_leaving(tab)


def test_a_second_choice_during_a_save_is_kept(server, fresh_job, visit):
    job = fresh_job(1)
    tab = visit(server.url, f"jobs/{job}/pages/1")
    saves = HeldRequests(tab, "**/override")
    ink_shown(tab)
    tab.keyboard.type("dadad")
    saves.next().continue_()
    second = saves.next()
    assert tab.get_by_text("is saved").count() == 0
    second.continue_()
    expect(tab.locator(".headline")).to_contain_text("%")
    assert report_of(server, job, 1)["recipe"].endswith("weight=2")
    expect(tab.get_by_text("Preview, not saved")).to_contain_text("3 darker")
    press(tab, "Discard")
    expect(tab.get_by_text("In use:")).to_contain_text("2 darker")


def test_a_failure_names_its_page_and_stays_until_it_is_mended(server, fresh_job, visit):
    job = fresh_job()
    tab = visit(server.url, f"jobs/{job}/pages/1")
    saves = HeldRequests(tab, "**/override")
    searched = ink_shown(tab)
    tab.keyboard.type("da")
    tab.keyboard.press("ArrowRight")
    expect(heading(tab)).to_contain_text("Page 2")
    tab.keyboard.type("la")
    refuse(saves.next(), "the disk is full")
    saves.next().continue_()
    expect(tab.get_by_text("Set by an operator")).to_be_visible()
    notice = tab.locator(".notice.failure")
    expect(notice).to_contain_text("Page 1. Saving the image failed: the disk is full")
    expect(tab.locator("main")).not_to_contain_text("disk is full")

    notice.get_by_role("link").click()
    expect(tab.locator(".side")).to_contain_text("the disk is full")
    assert np.array_equal(ink_shown(tab), searched)
    tab.keyboard.type("da")
    saves.next().continue_()
    expect(tab.get_by_text("Set by an operator")).to_be_visible()
    expect(tab.get_by_text("disk is full")).to_have_count(0)


def test_an_open_page_follows_what_another_operator_does(server, fresh_job, visit):
    job = fresh_job(1)
    tab = visit(server.url, f"jobs/{job}/pages/1")
    ink_shown(tab)
    server.http.put(f"/v1/jobs/{job}/pages/1/override", json={"weight": 3}).raise_for_status()
    expect(tab.get_by_text("In use:")).to_contain_text("3 darker")
    assert np.array_equal(ink_shown(tab), ink(server.http.get(f"/v1/jobs/{job}/pages/1/image").content))
    server.http.delete(f"/v1/jobs/{job}")
    expect(tab.get_by_text("no such job")).to_be_visible()


def test_every_view_outlasts_an_outage_and_learns_of_later_pages(visit, tmp_path):
    with Server(tmp_path / "data", workers=0, method="otsu", text="txt") as server:
        job = server.submit(*mixed_box()).removeprefix("/v1/")
        page, sheet, home = (visit(server.url, place, key=None) for place in (f"{job}/pages/1", job, job))
        expect(page.get_by_text("waiting its turn")).to_be_visible()
        expect(page.get_by_role("link", name="Next page")).to_be_disabled()
        for tab in (sheet, home):
            expect(tab.get_by_text("4 pages waiting")).to_be_visible()

        server.kill()
        home.get_by_role("link", name="Inkwise").click()
        for tab in (page, sheet, home):
            expect(tab.get_by_text("can't be reached")).to_be_visible()
        for flag, value in (("--port", server.url.rpartition(":")[2]), ("--workers", "1")):
            server.command[server.command.index(flag) + 1] = value
        server.start()

        expect(home.locator(".jobs .status")).to_have_text("3 of 4 done, 1 failed")
        expect(sheet.get_by_text("3 pages done · 1 failed")).to_be_visible()
        assert ink_shown(page).any()
        expect(page.get_by_text("2 flagged pages")).to_be_visible()
        for tab in (page, sheet, home):
            expect(tab.get_by_role("alert")).to_have_count(0)
        page.keyboard.press("Shift+ArrowRight")
        expect(heading(page)).to_contain_text("Page 2 of 4")
