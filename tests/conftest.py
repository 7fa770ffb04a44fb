"""Fixtures for all tests: an application with its own database, and clients of its API."""

import gc
import os
import shutil
from contextlib import nullcontext
from functools import partial

import pytest
from hypothesis import HealthCheck, settings
from werkzeug.routing import Rule
from werkzeug.security import generate_password_hash

from cpq.store.accounts import keys, users
from cpq.store.db import database
from cpq.store.db.table import Table
from cpq.store.instance import Instance
from cpq.web import create_app
from tests.api_client import Api
from tests.databases import database_url, throwaway_cluster

settings.register_profile(
    "repeatable",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=300,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("repeatable")


def pytest_addoption(parser):
    parser.addoption("--postgres", action="store_true", help="Use a throwaway PostgreSQL.")


def pytest_xdist_auto_num_workers():
    return (os.cpu_count() or 1) + 1  # tests with a browser or a server spend much time waiting


def pytest_configure(config):
    config.addinivalue_line("markers", "postgres: runs only with --postgres")
    config.addinivalue_line("markers", "sqlite: runs only without --postgres")


def pytest_collection_modifyitems(config, items):
    other = "sqlite" if config.getoption("postgres") else "postgres"
    config.hook.pytest_deselected(items=[test for test in items if test.get_closest_marker(other)])
    items[:] = [test for test in items if not test.get_closest_marker(other)]


@pytest.fixture(autouse=True, scope="session")
def _no_outside_configuration():
    for name in [name for name in os.environ if name.startswith("CPQ_")]:
        if not name.startswith("CPQ_TEST_"):
            del os.environ[name]


@pytest.fixture(autouse=True, scope="session")
def _cheap_apps():
    """Spares each test a slow password hash, and compiling every route's `url_for`."""
    gc.freeze()  # or each full collection would walk every imported module
    gc.set_threshold(50_000)  # the usual 700 has it look for garbage far more often than is useful
    compile_builder = Rule._compile_builder

    def when_used(rule, append_unknown):
        return lambda *args, **values: compile_builder(rule, append_unknown)(*args, **values)

    quick_hash = partial(generate_password_hash, method="scrypt:256:8:1")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Rule, "_compile_builder", when_used)
        patch.setattr(users, "generate_password_hash", quick_hash)
        yield


@pytest.fixture(autouse=True, scope="session")
def cluster(pytestconfig):
    """None unless the tests run on PostgreSQL."""
    with throwaway_cluster() if pytestconfig.getoption("postgres") else nullcontext() as running:
        yield running


@pytest.fixture(scope="session")
def copy_migrated(tmp_path_factory, cluster):
    """Gives a folder with no database a copy of one, which is quicker than migrating."""
    template = tmp_path_factory.mktemp("migrated")
    if cluster:
        cluster.run("CREATE DATABASE migrated")
    url = cluster.url("migrated") if cluster else ""
    instance = Instance(folder=template, database_url=url, secret_key="so that none is stored")
    with create_app(instance, background_work=False).app_context():
        database.disconnect()

    def copy(folder):
        if cluster:
            cluster.give_copy(folder, "migrated")
        elif not (folder / "cpq.sqlite3").exists():
            shutil.copy(template / "cpq.sqlite3", folder)

    return copy


@pytest.fixture
def make_app(tmp_path, copy_migrated, cluster):
    """Each call is one more worker on the same database, unless it names another folder."""
    apps = []

    def make(folder=tmp_path, **configuration):
        copy_migrated(folder)
        instance = Instance(folder=folder, **{"database_url": database_url(folder)} | configuration)
        apps.append(create_app(instance, background_work=False))
        return apps[-1]

    yield make
    for app in apps:
        with app.app_context():
            database.disconnect()
    if cluster:
        tables = reversed(Table.metadata.sorted_tables)
        cluster.take_back(tmp_path, ";".join(f"DELETE FROM {table.name}" for table in tables))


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
