from flask import Flask
from werkzeug.middleware.proxy_fix import ProxyFix

from cpq.store import database, facts
from cpq.store.instance import Instance
from cpq.store.model_cache import ModelCache
from cpq.web import errors, headers, openapi, pages, sessions
from cpq.web.api import (
    calculations,
    copies,
    health,
    keys,
    merchant,
    parts,
    previews,
    projects,
    public,
    session,
    users,
    versions,
)
from cpq.web.rate_limits import RateLimits

RESOURCES = (
    projects, parts, calculations, versions, public, copies, previews,
    keys, users, session, merchant, health,
)  # fmt: skip


def create_app(instance: Instance | None = None) -> Flask:
    """The WSGI application, with its database brought up to date."""
    instance = instance or Instance.from_environment()
    app = Flask(__name__, static_url_path="/assets", instance_path=str(instance.folder))
    app.url_map.merge_slashes = False
    app.extensions["cpq.instance"] = instance
    app.extensions["cpq.models"] = ModelCache(instance.model_cache_megabytes)
    app.extensions["cpq.rate_limits"] = RateLimits(instance)
    if proxies := instance.trusted_proxies:
        app.wsgi_app = ProxyFix(app.wsgi_app, proxies, proxies, proxies)  # type: ignore[method-assign]

    database.connect(app, instance)
    with app.app_context():
        database.migrate()
        sessions.register(app, instance.secret_key or facts.cookie_secret())

    openapi.register(app, [resource.api for resource in RESOURCES])
    app.register_blueprint(pages.blueprint)
    errors.register(app)
    app.after_request(headers.add_security_headers)
    return app
