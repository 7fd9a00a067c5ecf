from playwright.sync_api import expect

import inkwise
from tests.web.samples import KEY


def test_the_docs_list_every_option_and_can_try_a_route_with_nothing_from_outside(server, visit):
    tab = visit(server.url)
    tab.goto(f"{server.url}/docs")
    tab.get_by_role("button", name="Authorize").click()
    tab.locator(".auth-container input").fill(KEY)
    tab.get_by_role("button", name="Apply credentials").click()
    tab.get_by_role("button", name="Close", exact=True).last.click()

    tab.get_by_text("Submit Job").click()
    for name in inkwise.Options.model_fields:
        expect(tab.locator(f'tr[data-property-name="{name}"]')).to_be_visible()

    languages = tab.locator("#operations-Status-list_languages")
    languages.get_by_text("List Languages").click()
    languages.get_by_role("button", name="Try it out").click()
    languages.get_by_role("button", name="Execute").click()
    expect(languages.locator(".live-responses-table")).to_contain_text("en_US")
