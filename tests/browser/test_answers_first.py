"""The pages that people come for are short, and open on their answer. So do forms that are sent back."""

import pytest

from tests.browser.test_every_page import PLAN, WEIGHT

DESKTOP, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}
PAGES = {
    None: ["/labels/EMC0000002/", "/labels/EMC0000005/", "/labels/OLD0000001/", PLAN],
    "reviewer": ["/applications/8/", "/applications/9/", "/applications/1/"],
    "manufacturer": ["/applications/10/", "/applications/1/"],
}
FORMS = {
    None: ["/self-check/", "/misuse/", "/accounts/signup/"],
    "manufacturer": ["/products/new/", "/account/tokens/new/"],
}


@pytest.mark.parametrize("login", PAGES)
def test_the_answer_is_in_the_first_screen_of_a_short_page(visit, login):
    page = visit(login).page
    for address in PAGES[login]:
        page.set_viewport_size(DESKTOP)
        assert page.goto(f"{address}{'&' if '?' in address else '?'}lang=en").status == 200
        assert page.evaluate("document.documentElement.scrollHeight") < 2500, address
        if address.startswith("/labels/"):
            assert page.evaluate(WEIGHT) < 150_000, address
        page.set_viewport_size(PHONE)
        answer = page.locator("main :is(.panel, .card) > *").first.bounding_box()
        assert answer["y"] + answer["height"] < PHONE["height"], address


@pytest.mark.parametrize("login", FORMS)
def test_a_form_that_is_sent_back_is_accessible(visit, login):
    visitor = visit(login, viewport=PHONE)
    for address in FORMS[login]:
        visitor.page.goto(f"{address}?lang=en")
        with visitor.page.expect_navigation():
            visitor.page.locator("main form[method=post]").first.evaluate("form => form.submit()")
        assert visitor.follows_post
        assert visitor.page.locator(".error-summary").is_visible(), address
        assert visitor.accessibility_faults() == [], address
