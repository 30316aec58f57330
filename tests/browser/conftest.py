"""The real server and a real browser.

    def test_something(app):
        app.open("lookup")
        app.page.get_by_role("button", name="Save").click()
        app.settle()

Every test fails if the page shows a traceback, or if a request leaves this machine.
"""

import os
from contextlib import ExitStack

import pytest

from tests.browser.driver import App, chromium, serve, start_browser


@pytest.fixture(scope="session")
def browser():
    if not chromium():
        if os.environ.get("CI"):
            pytest.fail("Chromium is not installed")
        pytest.skip("needs Chromium: put it on PATH, or set CHROMIUM to its file")
    with start_browser() as started:
        yield started


@pytest.fixture(scope="session")
def server():
    """The address of a server that all tests share. Each tab has its own visit."""
    with serve() as address:
        yield address


@pytest.fixture
def new_app(browser):
    """``new_app(address, dark=False, size=(1440, 900))`` opens one more browser session."""
    apps = []

    def make(address, **options):
        apps.append(App(browser, address, **options))
        return apps[-1]

    yield make
    with ExitStack() as stack:
        for app in apps:
            stack.callback(app.page.context.close)
        for app in apps:
            assert app.outside_requests == []
            if not app.page.is_closed():
                app.assert_no_traceback()


@pytest.fixture
def app(new_app, server):
    return new_app(server)
