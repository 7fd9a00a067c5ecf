"""What an operator does and sees in the browser."""

import base64

from playwright.sync_api import expect

from tests.web.samples import ink


def press(tab, name):
    tab.get_by_role("button", name=name, exact=True).click()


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


def drop(tab, *paths):
    """A drop from the desktop, which unlike a scripted event can carry a folder."""
    box = tab.locator(".drop-zone").bounding_box()
    data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
    session = tab.context.new_cdp_session(tab)
    for step in ("dragEnter", "dragOver", "drop"):
        session.send(
            "Input.dispatchDragEvent", {"type": step, "x": box["x"] + 20, "y": box["y"] + 20, "data": data}
        )
