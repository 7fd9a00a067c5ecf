import io

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from playwright.sync_api import expect

from inkwise.model.box import Box
from inkwise.model.report import BinarizedPage, Override
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage
from tests.drawn_pages import text_page
from tests.web.gestures import HeldRequests, assert_fits, brightness, heading, ink_shown, press
from tests.web.samples import png, scan

PALE_PLACES = [np.s_[280:340, 60:140], np.s_[400:460, 660:740]]


def page_with_two_pale_figures():
    page = Image.fromarray(np.pad(text_page(lines=3)[0], ((0, 260), (0, 0)), constant_values=232))
    for rows, columns in PALE_PLACES:
        ImageDraw.Draw(page).text((columns.start + 20, rows.start + 10), "8", 130, ImageFont.load_default(36))
    return png(np.asarray(page))


def test_lost_ink_sorts_first_and_is_shown_beside_the_scan_and_restored(server, visit):
    files = [("torn.png", scan()[:2000]), ("pale.png", page_with_two_pale_figures())]
    job = server.ended(server.submit(*files, search="auto", effort="fast"))["id"]
    page = f"/v1/jobs/{job}/pages/2"
    assert len(server.http.put(f"{page}/override", json={"recipe": "level:t=110"}).json()["lost"]) == 2

    tab = visit(server.url, f"jobs/{job}")
    expect(tab.locator(".caption b")).to_have_text(["2", "1"])
    tab.keyboard.press("ArrowRight")
    expect(heading(tab)).to_contain_text("pale.png")
    assert not any(ink_shown(tab)[place].any() for place in PALE_PLACES)
    expect(tab.get_by_text("2 places may have lost ink")).to_be_visible()
    fitted = tab.locator(".paper").bounding_box()["width"]

    tab.locator(".lost rect").last.click()
    expect(tab.get_by_text("Possible loss 2 of 2")).to_be_visible()
    tab.keyboard.press("k")
    expect(tab.get_by_text("Possible loss 1 of 2")).to_be_visible()
    assert tab.locator(".paper").bounding_box()["width"] > 1.3 * fitted
    box, pane = tab.locator(".lost rect").first.bounding_box(), tab.locator(".pane").bounding_box()

    def darkest_in_box(shift):
        inside = {"x": box["x"] + 6 - shift, "y": box["y"] + 6, "width": box["width"] - 12}
        return brightness(tab.screenshot(clip=inside | {"height": box["height"] - 12})).min()

    expect(tab.get_by_text("Restore adds what is green")).to_be_visible()
    assert darkest_in_box(pane["width"]) < 150 and 50 < darkest_in_box(0) < 150
    assert not ink_shown(tab)[PALE_PLACES[0]].any()

    saves = HeldRequests(tab, "**/restore")
    press(tab, "Restore")
    tab.keyboard.type("jik")  # the second is asked for before the first is stored
    for _ in PALE_PLACES:
        saves.next().continue_()
    expect(tab.get_by_text("Restored. None left")).to_be_visible()
    assert all(ink_shown(tab)[place].sum() > 80 for place in PALE_PLACES)
    assert darkest_in_box(0) < 50
    assert "ink_lost" not in server.http.get(f"{page}/report").json()["flags"]

    tab.keyboard.type("da")
    expect(tab.get_by_text("In use:")).to_contain_text("1 darker")
    assert all(ink_shown(tab)[place].sum() > 80 for place in PALE_PLACES)


def test_a_box_is_dismissed_or_restored_as_previewed_and_each_is_undone(server, visit, screen):
    job = server.ended(
        server.submit(("pale.png", page_with_two_pale_figures()), search="auto", effort="fast")
    )
    page = f"{job['links']['pages']}/1"
    lost = server.http.put(f"{page}/override", json={"recipe": "level:t=110"}).json()["lost"]
    tab = visit(server.url, f"jobs/{job['id']}/pages/1", **screen)
    before = ink_shown(tab)
    press(tab, "Show")
    expect(tab.get_by_text("Restore adds what is green")).to_be_visible()
    assert_fits(tab)
    box = ",".join(map(str, min(lost, key=lambda box: box[1])))
    offered = np.asarray(Image.open(io.BytesIO(server.http.get(f"{page}/restore?box={box}").content))) > 0
    press(tab, "Restore")
    expect(tab.get_by_text("Restored. 1 left")).to_be_visible()
    assert np.array_equal(ink_shown(tab) != before, offered)
    press(tab, "Next possible loss")
    press(tab, "Dismiss")
    expect(tab.get_by_text("Dismissed. None left")).to_be_visible()
    assert "ink_lost" not in server.http.get(job["links"]["pages"]).json()["pages"][0]["flags"]

    press(tab, "Changes")
    press(tab, "Undo: Dismissed box 1")
    expect(tab.get_by_text("Possible loss 1 of 1")).to_be_visible()
    press(tab, "Undo: Restored box 1")
    expect(tab.get_by_text("Possible loss 2 of 2")).to_be_visible()
    assert np.array_equal(ink_shown(tab), before)

    server.http.put(f"{page}/override", json={"recipe": "level:t=110", "erase": [[640, 380, 120, 100]]})
    expect(tab.get_by_text("No longer listed. 1 left")).to_be_visible()  # and not "Restored", for it is empty


def test_restore_is_refused_where_it_would_add_nothing(server, fresh_job, visit):
    job = fresh_job(1)
    stored = JobPage(StoredJob(next(server.data.rglob(job))), 1)
    image, report = stored.result()
    listed = {
        "lost": (Box(820, 200, 40, 30),),
        "override": Override(searched_recipe="otsu", searched_score=None),
    }
    stored.set_override(BinarizedPage(image, report.model_copy(update=listed)))
    tab = visit(server.url, f"jobs/{job}/pages/1")
    press(tab, "Show")
    expect(tab.get_by_text("Restore finds nothing to add there")).to_be_visible()
    expect(tab.get_by_role("button", name="Restore")).to_be_disabled()
    assert (
        server.http.post(f"/v1/jobs/{job}/pages/1/restore", json={"box": listed["lost"][0]}).status_code
        == 422
    )
