import os
import shutil
from functools import partial

import pytest
from hypothesis import HealthCheck, settings
from werkzeug.routing import Rule
from werkzeug.security import generate_password_hash

from cpq.store import database, keys, users
from cpq.store.instance import Instance
from cpq.web import create_app
from tests.api_client import Api

settings.register_profile(
    "repeatable",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=300,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("repeatable")


@pytest.fixture(autouse=True, scope="session")
def _no_outside_configuration():
    for name in [name for name in os.environ if name.startswith("CPQ_")]:
        if name != "CPQ_TEST_CHROMIUM":
            del os.environ[name]


@pytest.fixture(autouse=True, scope="session")
def _cheap_apps():
    """Spares each test a slow password hash, and compiling every route's `url_for`."""
    compile_builder = Rule._compile_builder

    def when_used(rule, append_unknown):
        return lambda *args, **values: compile_builder(rule, append_unknown)(*args, **values)

    quick_hash = partial(generate_password_hash, method="scrypt:256:8:1")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Rule, "_compile_builder", when_used)
        patch.setattr(users, "generate_password_hash", quick_hash)
        yield


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("migrated")
    instance = Instance(folder=folder, secret_key="so that none is stored")
    with create_app(instance, background_work=False).app_context():
        database.disconnect()
    return folder / "cpq.sqlite3"


@pytest.fixture
def make_app(tmp_path, migrated):
    """Each call is one more worker on the same database."""
    apps = []

    def make(**configuration):
        if not (tmp_path / migrated.name).exists():
            shutil.copy(migrated, tmp_path)
        apps.append(create_app(Instance(folder=tmp_path, **configuration), background_work=False))
        return apps[-1]

    yield make
    for app in apps:
        with app.app_context():
            database.disconnect()


@pytest.fixture
def app(make_app):
    return make_app()


@pytest.fixture
def api(app):
    with app.app_context():
        return Api(app, keys.create({"name": "tests"})[1])


@pytest.fixture
def shopper(app):
    return Api(app, None)
