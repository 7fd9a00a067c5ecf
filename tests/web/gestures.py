"""What an operator does and sees in the browser."""

import base64
import io

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from benchmarks.live_service import eventually
from tests.web.samples import ink

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


def press(tab, name):
    tab.get_by_role("button", name=name, exact=True).click()


def pick(tab, name, content):
    tab.locator("input[multiple]").set_input_files({"name": name, "mimeType": "image/png", "buffer": content})


def brightness(screenshot):
    return np.asarray(Image.open(io.BytesIO(screenshot)).convert("L"))


def heading(tab):
    return tab.get_by_role("heading", level=1)


def is_warned_on_leaving(tab):
    """Whether the browser would ask before it reloads or closes the tab."""
    return tab.evaluate("!dispatchEvent(new Event('beforeunload', { cancelable: true }))")


class HeldRequests:
    """Keeps the requests to an address in the browser, as a slow line would, until each is let go."""

    def __init__(self, tab, pattern):
        self._tab, self._held = tab, []
        tab.route(pattern, lambda route: self._held.append(route))

    def next(self):
        """The oldest one's route, to be continued or answered."""
        eventually(lambda: self._tab.wait_for_timeout(10) or self._held)
        return self._held.pop(0)


def refuse(route, detail, status=507):
    route.fulfill(status=status, json={"detail": detail})


def download(tab, name):
    with tab.expect_download() as started:
        press(tab, name)
    return started.value.suggested_filename, started.value.path().read_bytes()


def wait_for_pictures(tab):
    expect(tab.locator(".before[src]")).to_be_visible()
    expect(tab.locator(".after[src]:not([aria-busy])")).to_be_visible()


def ink_shown(tab):
    wait_for_pictures(tab)
    url = tab.locator(".after").evaluate(
        """async (image) => {
            await image.decode();
            const canvas = document.createElement("canvas");
            [canvas.width, canvas.height] = [image.naturalWidth, image.naturalHeight];
            canvas.getContext("2d").drawImage(image, 0, 0);
            return canvas.toDataURL();
        }"""
    )
    return ink(base64.b64decode(url.partition(",")[2]))


def drag(tab, start, end):
    """With a finger on a phone, and otherwise with the mouse."""
    if tab.viewport_size != PHONE["viewport"]:
        tab.mouse.move(*start)
        tab.mouse.down()
        tab.mouse.move(*end, steps=2)
        tab.mouse.up()
        return
    session = tab.context.new_cdp_session(tab)
    for step, points in (("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])):
        touches = [{"x": x, "y": y} for x, y in points]
        session.send("Input.dispatchTouchEvent", {"type": step, "touchPoints": touches})


def draw_box(tab, tool, box):
    """`box` is in the result's pixels."""
    wait_for_pictures(tab)
    press(tab, tool)
    tab.locator(".paper").scroll_into_view_if_needed()
    paper = tab.locator(".paper").bounding_box()
    factor = paper["width"] / tab.locator(".after").evaluate("(image) => image.naturalWidth")
    x, y, w, h = (factor * side for side in box)
    drag(tab, (paper["x"] + x, paper["y"] + y), (paper["x"] + x + w, paper["y"] + y + h))


def wait_until_saved(tab):
    tab.evaluate("async () => (await import('./static/state/save-queue.js')).allSaved()")


def assert_fits(tab):
    assert tab.evaluate("document.documentElement.scrollWidth") == tab.viewport_size["width"]


def shows_its_end(name):
    """Whether the last character of a `.path` is in sight, though the name is cut."""
    return name.evaluate(
        """(node) => {
            const [text, range] = [node.firstChild.firstChild, new Range()];
            const room = node.getBoundingClientRect();
            const isShown = (index) => {
                range.setStart(text, index);
                range.setEnd(text, index + 1);
                const { left, right } = range.getBoundingClientRect();
                return left >= room.left && right <= room.right + 1;
            };
            return !isShown(0) && isShown(text.length - 8) && isShown(text.length - 1);
        }"""
    )


def drop(tab, *paths):
    """A drop from the desktop, which unlike a scripted event can carry a folder."""
    box = tab.locator(".drop-zone").bounding_box()
    data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
    session = tab.context.new_cdp_session(tab)
    for step in ("dragEnter", "dragOver", "drop"):
        session.send(
            "Input.dispatchDragEvent", {"type": step, "x": box["x"] + 20, "y": box["y"] + 20, "data": data}
        )
