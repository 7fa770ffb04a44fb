import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import on_path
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
        yield playwright.chromium.launch(executable_path=on_path())


@pytest.fixture
def open_page(browser, server):
    """Opens pages that must raise no error, break no policy and ask no other host."""
    contexts, problems = [], []

    def watch_console(message):
        if "Content Security Policy" in message.text:
            problems.append(message.text)

    def watch_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:")):
            problems.append(request.url)

    def open_one(**options):
        options.setdefault("viewport", {"width": 1440, "height": 900})
        contexts.append(browser.new_context(base_url=server.url, **options))
        contexts[-1].set_default_timeout(15_000)
        contexts[-1].on("request", watch_request)
        contexts[-1].on("weberror", lambda raised: problems.append(raised.error))
        contexts[-1].on("console", watch_console)
        return contexts[-1].new_page()

    yield open_one
    for context in contexts:
        context.close()
    assert problems == []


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
