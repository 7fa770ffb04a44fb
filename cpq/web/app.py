"""Builds the Flask application from the routes, the pages and the hooks."""

from collections.abc import Callable
from typing import Any

from flask import Flask

from cpq.store.accounts import instance_settings
from cpq.store.db import database, prepared
from cpq.store.instance import Instance
from cpq.store.projects.model_cache import ModelCache
from cpq.web import sessions
from cpq.web.api import health
from cpq.web.api.accounts import keys, merchant, session, users
from cpq.web.api.customers import customers, groups, price_entries, price_remarks
from cpq.web.api.projects import (
    audits,
    copies,
    formulas,
    parts,
    previews,
    projects,
    table_files,
    versions,
)
from cpq.web.api.sales import calculations, history, public, quotes, tokens, webhooks
from cpq.web.pages import quote as quote_pages
from cpq.web.pages import shells, shop, widget
from cpq.web.routing import errors, openapi
from cpq.web.server import background, headers
from cpq.web.server.proxies import behind_proxies
from cpq.web.server.rate_limits import RateLimits
from cpq.web.server.request import CheckedRequest

RESOURCES = (
    projects, parts, calculations, versions, public, copies, previews, audits, table_files,
    tokens, quotes, webhooks, customers, groups, price_entries, price_remarks, history,
    formulas, keys, users, session, merchant, health,
)  # fmt: skip


class _App(Flask):
    request_class = CheckedRequest

    def ensure_sync(self, func: Callable[..., Any]) -> Callable[..., Any]:
        """Return the function as it is: nothing here is async, so Flask need not inspect it."""
        return func


def create_app(instance: Instance | None = None, *, background_work: bool = True) -> Flask:
    """The WSGI application, with its database brought up to date.

    Its background work is to deliver webhooks and prune the history.
    """
    instance = instance or Instance.from_environment()
    app = _App(__name__, static_url_path="/assets", instance_path=str(instance.folder))
    app.url_map.merge_slashes = False
    app.extensions["cpq.instance"] = instance
    app.extensions["cpq.models"] = ModelCache(instance.model_cache_megabytes)
    app.extensions["cpq.rate_limits"] = RateLimits(instance)
    if proxies := instance.trusted_proxies:
        app.wsgi_app = behind_proxies(app.wsgi_app, proxies)  # type: ignore[method-assign, assignment]

    database.connect(app, instance)
    app.teardown_appcontext(prepared.release)
    with app.app_context():
        database.migrate()
        sessions.register(app, instance.secret_key or instance_settings.cookie_secret())

    openapi.register(app, [resource.api for resource in RESOURCES])
    for blueprint in (shells.blueprint, widget.blueprint, quote_pages.blueprint, shop.blueprint):
        app.register_blueprint(blueprint)
    errors.register(app)
    app.after_request(headers.add_security_headers)
    if background_work:
        background.start(app)
    return app


def openapi_text() -> str:
    """The OpenAPI document, without a server or a database. The front end's types come from it."""
    return openapi.describe(tuple(resource.api for resource in RESOURCES)).decode()
