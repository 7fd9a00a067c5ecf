"""The start page, on a server with defaults of its own and no worker: jobs stay as they were sent."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.live_service import Server
from inkwise.options import Options
from inkwise_app.batch.inputs import find_inputs
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage
from tests.web.gestures import (
    HeldRequests,
    assert_fits,
    drop,
    heading,
    is_warned_on_leaving,
    pick,
    press,
    shows_its_end,
)
from tests.web.samples import TAG_NAME, scan

PAGE_ORDERS = json.loads((Path(__file__).parents[1] / "cli/page_orders.json").read_text())
DEFAULTS = {"drop_colour": "true", "text": "alto", "effort": "fast", "input_dpi": "400", "dpi": "300"}
DEFAULTS |= {"meta": "title=Minutes, 1998\nshelfmark=A 12", "blank": "drop"}


@pytest.fixture(scope="module")
def idle(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("idle"), workers=0, **DEFAULTS) as server:
        yield server


@pytest.fixture
def tab(idle, visit):
    return visit(idle.url, key=None)


def listed(tab):
    return tab.locator(".files .path")


def started(tab):
    """The new job's id."""
    press(tab, "Start")
    tab.wait_for_url("**/jobs/*")
    return tab.url.rpartition("/")[2]


def options_of(idle, job):
    (folder,) = idle.data.rglob(job)
    return JobPage(StoredJob(folder), 1).options


def scans_in(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(scan())
    return [folder / name for name in names]


def test_the_form_and_the_command_order_pages_alike(tab, tmp_path):
    odd = ["Ärger.png", "ßb.png", "İ.png", "ｱ.png", "😀.png", "٢.png", "١٠.png", "x².png", "x1.png", "-1.png"]
    box = tmp_path / "box"
    rows = [[name for name in row if not name.startswith("scan.0")] for row in PAGE_ORDERS]
    scans_in(box, *odd, *(f"{number}/{name}" for number, row in enumerate(rows) for name in row))
    drop(tab, box)
    expect(listed(tab)).to_have_text([f"box/{each.relative}" for each in find_inputs([box], None).inputs])

    reordered = tab.evaluate(
        """async (rows) => {
            const { inPageOrder } = await import("./static/home/page-order.js");
            const reversed = rows.map((row) => row.toReversed().map((path) => ({ path })));
            return reversed.map((scans) => inPageOrder(scans).map(({ path }) => path));
        }""",
        PAGE_ORDERS,
    )
    assert reordered == PAGE_ORDERS


def test_files_are_added_moved_and_removed_and_sent_as_listed(idle, tab, tmp_path):
    drop(tab, *scans_in(tmp_path, "0013.png", "0012.png", "0014.png"))
    expect(listed(tab)).to_have_text(["0012.png", "0013.png", "0014.png"])
    drop(tab, *scans_in(tmp_path, "0012_a.png"), tmp_path / "0013.png")
    expect(listed(tab)).to_have_text(["0012.png", "0013.png", "0014.png", "0012_a.png"])
    press(tab, "Sort by name")
    expect(listed(tab)).to_have_text(["0012.png", "0012_a.png", "0013.png", "0014.png"])
    drop(tab, *scans_in(tmp_path / "another box", "0012.png"))  # a namesake is another page
    expect(listed(tab)).to_have_count(5)

    press(tab, "Remove 0013.png")
    press(tab, "Move 0012_a.png up")
    tab.get_by_label("Place of 0014.png").fill("1")
    tab.keyboard.press("Enter")
    wanted = ["0014.png", "0012_a.png", "0012.png", "0012.png"]
    expect(listed(tab)).to_have_text(wanted)
    pages = idle.http.get(f"/v1/jobs/{started(tab)}/pages").json()["pages"]
    assert [page["source"] for page in pages] == wanted


def test_a_refused_file_can_be_mended_and_picked_again(tab, tmp_path):
    notes = tmp_path / "notes.png"
    notes.write_bytes(b"no picture")
    chooser = tab.locator("input[multiple]")
    chooser.set_input_files(notes)
    press(tab, "Start")
    expect(tab.locator(".upload .problem")).to_contain_text("notes.png")

    expect(chooser).to_have_value("")  # else the browser would report no change
    notes.write_bytes(scan())
    chooser.set_input_files(notes)
    expect(tab.locator(".upload .problem")).to_be_hidden()
    started(tab)
    expect(tab.get_by_text("1 page waiting")).to_be_visible()


def test_the_form_shows_every_option_with_the_value_that_applies(idle, tab):
    expect(tab.get_by_label("Drop coloured ink")).to_be_checked()
    expect(tab.get_by_label("Effort")).to_have_value("fast")
    expect(tab.locator("summary")).to_contain_text("Text files")
    for name in Options.model_fields.keys() - {"lang"}:
        assert tab.locator(f"#option-{name}").count() == 1, name
    pick(tab, "a.png", scan())
    assert options_of(idle, started(tab)) == Options(**DEFAULTS)


def test_the_servers_defaults_can_be_turned_off(idle, tab):
    pick(tab, "a.png", scan())
    tab.get_by_label("Drop coloured ink").uncheck()
    tab.get_by_text("More options").click()
    tab.get_by_label("Blank pages").select_option("Keep")
    tab.get_by_label("ALTO").uncheck()
    tab.get_by_label("DPI", exact=True).clear()
    tab.get_by_label("Word list").set_input_files({"name": "w", "mimeType": "text/plain", "buffer": b"Ulm\n"})
    tab.get_by_label("Input DPI").clear()  # the one that can't: the default would come back unseen
    press(tab, "Start")
    expect(tab.locator("#option-input_dpi:invalid")).to_be_focused()
    tab.get_by_label("Input DPI").fill("600")
    assert options_of(idle, started(tab)) == Options(
        effort="fast", input_dpi=600, words=["Ulm"], meta=DEFAULTS["meta"]
    )


def test_a_title_is_checked_first_names_its_job_and_is_not_the_next_jobs(idle, visit, screen):
    tab = visit(idle.url, key=None, **screen)
    pick(tab, "a.png", scan())
    tab.get_by_text("More options").click()
    title, others = tab.get_by_label("Title"), tab.get_by_label("Other metadata")
    # The server would put its own entry in the place of one that is left out.
    for field, wrong in ((title, " "), (title, "x" * 2000), (others, "shelfmark: B 7"), (others, "")):
        sound = field.input_value()
        field.fill(wrong)
        press(tab, "Start")
        expect(field.and_(tab.locator(":invalid"))).to_be_focused()
        field.fill(sound)
    title.fill("Letters 1/2")
    tab.get_by_label("Author").fill("Zoë")
    others.fill("shelfmark = B 7")
    assert_fits(tab)
    assert options_of(idle, started(tab)).meta == ("title=Letters 1/2", "author=Zoë", "shelfmark=B 7")
    expect(heading(tab)).to_have_text("Letters 1/2")

    tab.get_by_role("link", name="Inkwise").click()
    pick(tab, "b.png", scan())
    assert options_of(idle, started(tab)).meta == Options(**DEFAULTS).meta


def test_stop_leaves_no_job_even_when_every_byte_has_gone(idle, visit, screen):
    tab = visit(idle.url, key=None, **screen)
    pick(tab, "stopped.png", scan())
    uploads = HeldRequests(tab, "**/v1/jobs")
    press(tab, "Start")
    upload = uploads.next()
    press(tab, "Stop the upload")
    with tab.expect_response("**/v1/jobs") as accepted:
        upload.continue_()
    expect(tab.get_by_text("The upload is stopped")).to_be_visible()
    assert idle.http.get(accepted.value.headers["location"]).status_code == 404
    expect(listed(tab)).to_have_text(["stopped.png"])


def test_a_double_click_removes_one_file_and_a_long_name_keeps_its_end(idle, visit, screen, tmp_path):
    tab = visit(idle.url, key=None, **screen)
    names = [f"{'Parish register of St Mary, ' * 7}{number:04d}.png" for number in (1, 2, 3)]
    tab.locator("input[multiple]").set_input_files(scans_in(tmp_path, *names))
    tab.get_by_role("button", name=f"Remove {names[0]}").dblclick()
    expect(listed(tab)).to_have_text(names[1:])
    assert shows_its_end(listed(tab).first)
    job = started(tab)
    assert shows_its_end(tab.locator(".caption .path").first)
    tab.goto(f"{idle.url}/#/jobs/{job}/pages/2")
    assert shows_its_end(tab.locator("h1 .path"))
    assert_fits(tab)


def test_files_and_an_upload_outlive_leaving_the_form(idle, tab):
    other = f"{idle.url}/#{idle.submit(('other.png', scan())).removeprefix('/v1')}"
    expect(tab.get_by_text("Drop scans")).to_be_visible()
    assert not is_warned_on_leaving(tab)
    pick(tab, "kept.png", scan())
    expect(listed(tab)).to_have_count(1)
    tab.goto(other)
    assert is_warned_on_leaving(tab)
    tab.get_by_role("link", name="1 file not sent yet").click()

    uploads = HeldRequests(tab, "**/v1/jobs")
    press(tab, "Start")
    tab.goto(other)
    expect(tab.get_by_role("link", name="Uploading")).to_be_visible()
    assert is_warned_on_leaving(tab)
    uploads.next().continue_()
    expect(tab.get_by_role("link", name="Uploading")).to_be_hidden()
    assert not is_warned_on_leaving(tab)
    assert idle.http.get("/v1/jobs").json()["jobs"][0]["name"] == "kept.png"


def test_cancel_and_erase_ask_first(idle, tab):
    pick(tab, TAG_NAME, scan())
    job = started(tab)
    expect(tab.get_by_role("progressbar", name="Pages finished")).to_be_visible()
    tab.once("dialog", lambda question: question.dismiss())
    press(tab, "Cancel")
    expect(tab.locator("button[aria-busy]")).to_have_count(0)
    assert idle.job(f"/v1/jobs/{job}")["status"] == "queued"
    tab.on("dialog", lambda question: question.accept())
    press(tab, "Cancel")
    expect(tab.get_by_text("Cancelled after 0 of 1 page")).to_be_visible()

    tab.get_by_role("link", name="Inkwise").click()
    tab.get_by_role("link", name=TAG_NAME).click()
    press(tab, "Erase")
    expect(tab.get_by_text("Drop scans")).to_be_visible()
    assert idle.http.get(f"/v1/jobs/{job}").status_code == 404
    tab.go_back()
    expect(tab.get_by_text("no such job")).to_be_visible()


def test_recent_jobs_refresh_and_go_back_past_twenty(idle, tab):
    expect(tab.get_by_text("Drop scans")).to_be_visible()
    page = scan()
    for number in range(21):
        idle.submit((f"job {number}.png", page))
    names = tab.locator(".jobs strong")
    expect(names.first).to_have_text("job 20.png")
    expect(names).to_have_count(20)
    press(tab, "Show older jobs")
    expect(names.nth(20)).to_have_text("job 0.png")
