import pytest

from tests.browser.visitor import CHROMIUM, Visitor, chromium
from tests.servers.demo import running_demo, skip_migrating


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    if not CHROMIUM:
        pytest.skip("Chromium is not on PATH, and CHROMIUM does not name it")
    with running_demo(skip_migrating(tmp_path_factory.mktemp("demo"))) as address:
        yield address


@pytest.fixture(scope="module")
def browser(site):
    with chromium() as launched:
        yield launched


@pytest.fixture
def visit(browser, site):
    """Opens a fresh window. A console error or a request to another host fails the test."""
    visitors = []

    def open_window(login=None, **options):
        visitors.append(Visitor(browser, site, login, **options))
        return visitors[-1]

    yield open_window
    for visitor in visitors:
        visitor.page.context.close()
    assert [problem for visitor in visitors for problem in visitor.problems] == []
