from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from cpq.store.db.database import db
from cpq.store.db.table import Table
from cpq.store.instance import DEFAULTS, Instance, SetupError
from tests.databases import database_url


def test_the_migrations_make_exactly_the_tables_that_the_code_expects(app):
    with app.app_context(), db.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Table.metadata) == []


def test_a_database_from_a_later_release_is_refused(make_app, tmp_path):
    database_url(tmp_path)  # a new one, which no later test is given
    with make_app().app_context(), db.engine.begin() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(SetupError, match="later cpq"):
        make_app()


@pytest.mark.sqlite
def test_a_file_that_is_no_database_is_refused(make_app, tmp_path):
    (tmp_path / "cpq.sqlite3").write_text("This is a shopping list, and no database.")
    with pytest.raises(SetupError, match="not a database"):
        make_app()


@pytest.mark.parametrize("url", ["nonsense", "mysql://localhost/cpq", "postgresql://host:port/cpq"])
def test_a_faulty_database_url_is_refused(make_app, url):
    with pytest.raises(SetupError, match="postgresql://"):
        make_app(database_url=url)


@pytest.mark.postgres
def test_a_database_that_cannot_hold_every_letter_is_refused(make_app, cluster):
    cluster.run("CREATE DATABASE latin ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0")
    with pytest.raises(SetupError, match="encoding is LATIN1"):
        make_app(database_url=cluster.url("latin"))


@pytest.mark.sqlite
def test_only_its_owner_may_read_a_new_database(make_app, tmp_path):
    make_app(database_url=f"sqlite:///{tmp_path}/new")
    assert {file.stat().st_mode & 0o777 for file in tmp_path.glob("new*")} == {0o600}


def test_the_manual_lists_every_key_of_the_configuration():
    page = (Path(__file__).parents[3] / "docs/running/configuration.md").read_text("utf-8")
    assert [name for name in DEFAULTS if f"| `{name}` |" not in page] == []


def test_variables_override_the_config_file(tmp_path, monkeypatch):
    (tmp_path / "config.toml").write_text("trusted_proxies = 1\nmodel_cache_megabytes = 5")
    monkeypatch.setenv("CPQ_INSTANCE", str(tmp_path))
    monkeypatch.setenv("CPQ_TRUSTED_PROXIES", "2")
    instance = Instance.from_environment()
    assert (instance.trusted_proxies, instance.model_cache_megabytes) == (2, 5)


@pytest.mark.parametrize(
    ("config", "words"),
    [
        ("trusted_proxy = 1", 'Did you mean "trusted_proxies"'),
        ('trusted_proxies = "one"', "whole number"),
        ("trusted_proxies", "Cannot read"),
    ],
)
def test_a_faulty_config_file_is_refused(tmp_path, monkeypatch, config, words):
    (tmp_path / "config.toml").write_text(config)
    monkeypatch.setenv("CPQ_INSTANCE", str(tmp_path))
    with pytest.raises(SetupError, match=words):
        Instance.from_environment()
