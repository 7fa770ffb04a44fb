"""Fixtures that open the builder with the owner signed in."""

import re

import pytest

from tests.browser.builder.driver import Builder
from tests.browser.chromium import DESKTOP


@pytest.fixture(scope="session")
def owners_cookies(browser, server):
    """From the sign-in link that the server printed."""
    context = browser.new_context()
    context.request.get(re.search(r"Sign in .* (http\S+)", server.output)[1])
    state = context.storage_state()
    context.close()
    return state


@pytest.fixture
def open_builder(open_page, server, owners_cookies):
    """Opens the builder in a new context, for a test that needs another size or language."""
    return lambda **options: Builder(open_page(storage_state=owners_cookies, **options), server)


@pytest.fixture(scope="session")
def idle_tab(browser, server):
    """A tab that stays open, so that the tabs beside it need not compile the builder again."""
    tab = browser.new_context(base_url=server.url, viewport=DESKTOP).new_page()
    tab.goto("/healthz")
    return tab


@pytest.fixture
def builder(idle_tab, owners_cookies, server, watch):
    """The builder in a new tab, with the owner signed in and nothing else stored."""
    context = watch(idle_tab.context)
    context.add_cookies(owners_cookies["cookies"])
    yield Builder(context.new_page(), server)
    for tab in context.pages:
        if tab is not idle_tab:
            tab.close()
    context.unroute_all()
    context.clear_cookies()
    context.clear_permissions()
    idle_tab.evaluate("localStorage.clear()")
