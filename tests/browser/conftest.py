"""Fixtures for the browser tests: a server with the demos, Chromium, pages and a shop."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import DESKTOP, on_path
from tests.browser.shop import serving_shop
from tests.server import serving

expect.set_options(timeout=15_000)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("instance"), "--demo") as running:
        yield running


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        # A site's tabs share one process, and with it the scripts that it has compiled.
        yield playwright.chromium.launch(executable_path=on_path(), args=["--process-per-site"])


@pytest.fixture
def watch():
    """Fails the test if a watched context raises an error, breaks a policy or asks another host."""
    contexts, problems = [], []

    def watch_console(message):
        if "Content Security Policy" in message.text:
            problems.append(message.text)

    def watch_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:")):
            problems.append(request.url)

    listeners = {
        "request": watch_request,
        "console": watch_console,
        "weberror": lambda raised: problems.append(raised.error),
    }

    def watch_one(context):
        contexts.append(context)
        context.set_default_timeout(15_000)
        for event, listener in listeners.items():
            context.on(event, listener)
        return context

    yield watch_one
    for context in contexts:
        for event, listener in listeners.items():
            context.remove_listener(event, listener)
    assert problems == []


@pytest.fixture
def open_page(browser, server, watch):
    """Opens watched pages, each in a new context and so with no cookies and no storage."""
    contexts = []

    def open_one(viewport=DESKTOP, **options):
        contexts.append(browser.new_context(base_url=server.url, viewport=viewport, **options))
        return watch(contexts[-1]).new_page()

    yield open_one
    for context in contexts:
        context.close()


@pytest.fixture
def page(open_page):
    return open_page()


@pytest.fixture(params=[375, 1440])
def sized_page(open_page, request):
    return open_page(viewport={"width": request.param, "height": 812})


@pytest.fixture
def shop(server):
    with serving_shop(server.url) as running:
        yield running
