from collections import Counter

from playwright.sync_api import expect

from benchmarks.live_service import eventually
from tests.web.gestures import (
    HeldRequests,
    assert_fits,
    heading,
    ink_shown,
    is_warned_on_leaving,
    press,
    refuse,
    wait_until_saved,
)
from tests.web.samples import TAG_NAME, mixed_box, scan, sideways


def verdicts(server, job):
    return [page["verdict"] for page in server.http.get(f"/v1/jobs/{job}/pages").json()["pages"]]


def test_one_key_gives_a_verdict_that_is_stored_and_filters_the_sheet(server, visit):
    job = server.ended(server.submit(*mixed_box(), method="otsu", text="txt"))["id"]
    tab = visit(server.url, f"jobs/{job}/pages/3")
    expect(tab.get_by_text("This page has no result")).to_be_visible()
    note = f"crude {TAG_NAME}"  # its letters are shortcuts too
    tab.keyboard.type(f"rn{note}\n")
    tab.keyboard.press("ArrowRight")
    expect(heading(tab)).to_contain_text("Page 2")
    tab.keyboard.press("c")
    tab.keyboard.press("Shift+ArrowLeft")
    expect(heading(tab)).to_contain_text("Page 1")
    tab.keyboard.type("cu")
    tab.keyboard.press("Escape")
    expect(tab.get_by_text("1 checked · 1 to rescan")).to_be_visible()
    expect(tab.get_by_text("Saving…")).to_have_count(0)
    assert verdicts(server, job) == [
        None,
        {"status": "checked", "note": ""},
        {"status": "rescan", "note": note},
        None,
    ]

    press(tab, "Page order")
    for name, numbers in (("No verdict", ["1", "4"]), ("Checked", ["2"]), ("Rescan", ["3"])):
        press(tab, name)
        expect(tab.locator(".caption b")).to_have_text(numbers)
    tab.reload()
    expect(tab.locator(".tile .note")).to_have_text([note])


def test_typing_never_changes_a_page_and_a_note_is_never_lost(server, fresh_job, visit, screen):
    job = fresh_job()
    tab = visit(server.url, f"jobs/{job}/pages/1", **screen)
    ink_shown(tab)
    note = tab.get_by_label("Note")
    tab.keyboard.type("ntoo dark\n")
    expect(note).to_have_value("too dark")
    expect(tab.get_by_text("The note needs a verdict")).to_be_visible()
    assert_fits(tab)
    assert is_warned_on_leaving(tab)
    for _ in range(2):
        press(tab, "Rescan")
    wait_until_saved(tab)
    assert verdicts(server, job)[0] == {"status": "rescan", "note": "too dark"}
    press(tab, "Take the verdict back")
    expect(note).to_have_value("too dark")

    # Typed ahead, while the next page is on its way. The clock stands, since an old key would be dropped.
    tab.evaluate(
        """() => {
            for (const key of ["ArrowRight", "c", "n", ..."a dark crud", "Enter"])
                document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
            const then = performance.now();
            performance.now = () => then;
        }"""
    )
    expect(note).to_have_value("a dark crud")
    tab.keyboard.type("s a dark crud")  # with no field to take it
    wait_until_saved(tab)
    expect(tab.get_by_text("In use:")).to_contain_text("normal weight")
    assert verdicts(server, job) == [None, {"status": "checked", "note": "a dark crud"}]
    assert not any(page["overridden"] for page in server.http.get(f"/v1/jobs/{job}/pages").json()["pages"])


def test_a_note_is_kept_on_leaving_and_a_refused_verdict_is_not_shown(server, fresh_job, visit):
    job = fresh_job()
    tab = visit(server.url, f"jobs/{job}/pages/1")
    press(tab, "Rescan")
    tab.get_by_label("Note").fill("a thumb")
    tab.goto(f"{server.url}/#/jobs/{job}/pages/2")
    eventually(lambda: verdicts(server, job)[0] == {"status": "rescan", "note": "a thumb"})

    saves = HeldRequests(tab, "**/2/verdict")
    expect(heading(tab)).to_contain_text("Page 2")
    press(tab, "Checked")
    refuse(saves.next(), "the disk is full")
    expect(tab.get_by_text("Not saved", exact=True)).to_be_visible()
    expect(tab.get_by_role("button", name="Checked")).to_have_attribute("aria-pressed", "false")


def test_a_sample_of_the_unflagged_pages_stays_until_it_is_drawn_again(server, visit):
    files = [("flagged.png", sideways()), *((f"{number}.png", scan(dpi=None)) for number in range(2, 8))]
    job = server.ended(server.submit(*files, method="otsu", text="txt"))["id"]
    tab = visit(server.url, f"jobs/{job}")
    numbers = tab.locator(".caption b")
    press(tab, "Random sample")
    expect(numbers).to_have_text(list("234567"))
    tab.get_by_label("Unflagged pages to check").fill("2")
    tab.keyboard.press("Enter")
    expect(numbers).to_have_count(2)
    drawn = numbers.all_inner_texts()

    tab.get_by_role("link", name="Review sampled pages").click()
    for number, keys in zip(drawn, (("c", "ArrowRight"), ("r", "Escape")), strict=True):
        expect(heading(tab)).to_contain_text(f"Page {number} of")
        for key in keys:
            tab.keyboard.press(key)
    expect(tab.get_by_text("2 pages drawn: 1 checked, 1 to rescan")).to_be_visible()
    tab.reload()
    expect(numbers).to_have_text(drawn)
    eventually(lambda: press(tab, "Draw again") or numbers.all_inner_texts() != drawn)


def test_every_unflagged_page_has_the_same_chance(server, visit):
    drawn = visit(server.url).evaluate(
        """async () => {
            const { SAMPLE, Selection } = await import("./static/state/selection.js");
            const pages = Array.from({ length: 50 }, (_, number) => ({ number, status: "done", flags: [] }));
            const draw = (seed) =>
                Object.assign(new Selection("x"), { order: SAMPLE, size: 5, seed }).shown(pages);
            return Array.from({ length: 2000 }, (_, seed) => draw(seed).map((page) => page.number)).flat();
        }"""
    )
    times = Counter(drawn)
    assert all(150 < times[number] < 250 for number in range(50))
