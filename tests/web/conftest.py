import json
import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.live_service import Server
from tests.web.gestures import PHONE
from tests.web.samples import KEY, SMALL_SEARCH, mixed_box, scan

PATIENCE_MILLISECONDS = 120_000


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """With a key, since that is the harder case for images and downloads."""
    with Server(tmp_path_factory.mktemp("web"), api_keys=f"ann:{KEY},bob:other", **SMALL_SEARCH) as server:
        server.http.headers["Authorization"] = f"Bearer {KEY}"
        yield server


@pytest.fixture
def fresh_job(server):
    """Gives the id of a finished job of sound pages, which a test may change."""

    def finish(pages=2):
        files = [(f"{number}.png", scan(number)) for number in range(1, pages + 1)]
        return server.ended(server.submit(*files, method="otsu", text="txt"))["id"]

    return finish


@pytest.fixture(scope="session")
def box_job(server):
    """Shared, so no test changes it."""
    return server.ended(server.submit(*mixed_box()))["id"]


# Not for the session: while Playwright runs, no other test of this process can start an event loop.
@pytest.fixture(scope="module")
def browser():
    program = os.environ.get("INKWISE_TEST_CHROMIUM") or shutil.which("chromium")
    assert program, "install chromium, or name a browser in INKWISE_TEST_CHROMIUM"
    expect.set_options(timeout=PATIENCE_MILLISECONDS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-quic"])


@pytest.fixture(params=["desktop", "phone"])
def screen(request):
    """Settings for `visit`."""
    return PHONE if request.param == "phone" else {}


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a tab. A script error, a breach of the policy or a request to another site fails the test."""
    tabs, trouble = [], []

    def open_tab(site, place="", key=KEY, **settings):
        tab = browser.new_context(**settings).new_page()
        tab.set_default_timeout(PATIENCE_MILLISECONDS)
        tab.on("pageerror", trouble.append)
        tab.on("console", lambda line: "Content Security Policy" in line.text and trouble.append(line.text))
        tab.on(
            "request", lambda sent: sent.url.removeprefix("blob:").startswith(site) or trouble.append(sent)
        )
        if key:
            tab.add_init_script(f"sessionStorage.setItem('inkwise-key', {json.dumps(key)})")
        tab.goto(f"{site}/#/{place}")
        tabs.append(tab)
        return tab

    yield open_tab
    for number, tab in enumerate(tabs):
        tab.screenshot(path=tmp_path / f"last-{number}.png")
        tab.context.close()
    assert trouble == []
