import os

import pytest
from playwright.sync_api import expect

from tests.browser import harness

expect.set_options(timeout=30_000)


@pytest.fixture(scope="package")
def browser():
    if harness.find_chromium() is None:
        absent = pytest.fail if os.environ.get("SGICA_REQUIRE_BROWSER") else pytest.skip
        absent("no Chromium on PATH or in SGICA_CHROMIUM")
    with harness.chromium() as browser:
        yield browser


@pytest.fixture(scope="package")
def address(browser):
    with harness.server() as (address, _):
        yield address


@pytest.fixture
def page(browser):
    """A tab that fails its test on a script error, or on a request that leaves this machine."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    page = context.new_page()
    errors, requests = [], []
    page.on("pageerror", lambda error: errors.append(error.message))
    page.on("request", lambda request: requests.append(request.url))
    yield page
    exceptions = page.get_by_test_id("stException").all_inner_texts()
    context.close()
    assert errors == []
    assert exceptions == []
    own = ("http://127.0.0.1:", "blob:", "data:", "file:")
    assert [url for url in requests if not url.startswith(own)] == []
