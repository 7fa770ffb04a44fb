import pytest

from tests.browser.builder.driver import Builder


@pytest.fixture(scope="session")
def owners_cookies(browser, server):
    context = browser.new_context()
    context.new_page().goto(server.run("user", "link", "--url", server.url).strip())
    state = context.storage_state()
    context.close()
    return state


@pytest.fixture
def open_builder(open_page, server, owners_cookies):
    return lambda **options: Builder(open_page(storage_state=owners_cookies, **options), server)


@pytest.fixture
def builder(open_builder):
    return open_builder()
