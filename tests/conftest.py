import os

import pytest
from hypothesis import HealthCheck, settings

from cpq.store import database, keys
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


@pytest.fixture
def make_app(tmp_path):
    """Each call is one more worker on the same database."""
    apps = []

    def make(**configuration):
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
