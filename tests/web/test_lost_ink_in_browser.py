import numpy as np
from PIL import Image, ImageDraw, ImageFont
from playwright.sync_api import expect

from tests.drawn_pages import text_page
from tests.web.gestures import HeldRequests, brightness, heading, ink_shown, press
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

    assert darkest_in_box(pane["width"]) < 150 < darkest_in_box(0)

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
